"""Smooths many sequences from PySpark: spark-submit --jars wonham-spark.jar fleet.py"""

from pathlib import Path
from typing import Any

from pyspark.sql import DataFrame, SparkSession

import wonham

model = wonham.load(Path(__file__).with_name("channel.yaml"))
rows = model.simulate(500, dt=0.001, sequences=20, seed=1)

spark = SparkSession.builder.getOrCreate()
readings = spark.createDataFrame(rows[["id", "time", "y"]])

# The stage runs in Spark's own JVMs, so no row passes through Python.
jvm: Any = spark._jvm
file = jvm.org.wonham.io.ModelFile.parse(model.to_yaml())
stage = jvm.org.wonham.spark.HiddenMarkovModel.of(file)
beliefs = DataFrame(stage.smooth(readings.withColumnRenamed("y", "value")._jdf), spark)

on_spark = beliefs.agg({"p_open": "avg"}).collect()[0][0]
here = model.smooth(rows, id="id", value="y")["p_open"].mean()
print(f"open for {on_spark:.9f} of the time on Spark, and {here:.9f} on one machine")
