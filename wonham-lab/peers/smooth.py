"""What a user of pandas and pomegranate 0.14 would run in place of `wonham smooth`.

Arguments: MODEL (as JSON), DATA, OUTPUT.
"""

import json
import sys

import numpy as np
import pandas as pd
from pomegranate import HiddenMarkovModel, NormalDistribution

with open(sys.argv[1]) as file:
    given = json.load(file)
states = given["states"]
values = np.arange(1.0, states + 1)
laws = [NormalDistribution(value, given["sensor"]["sd"]) for value in values]
start = np.full(states, 1 / states)
model = HiddenMarkovModel.from_matrix(np.array(given["transitions"]), laws, start)
data = pd.read_csv(sys.argv[2])
beliefs = model.predict_proba(data["y"].to_numpy())
table = pd.DataFrame(beliefs, columns=[f"p_{i + 1}" for i in range(states)])
table.insert(0, "time", data["time"])
table["mean"] = beliefs @ values
table["map"] = beliefs.argmax(axis=1) + 1
table["median"] = (beliefs.cumsum(axis=1) >= 0.5).argmax(axis=1) + 1
table.to_csv(sys.argv[3], index=False, float_format="%.10g")
