"""The JVM as a guest in a Python process."""

import signal

MODEL = """
import numpy as np, wonham
model = wonham.Model(transitions=[[.9, .1], [.2, .8]], values=[0, 1],
                     sensor={"kind": "gaussian", "sd": .3})
y = np.random.default_rng(0).normal(size=100)
"""


def output(process):
    out, err = process.communicate(timeout=180)
    assert (process.returncode, err) == (0, "")
    return out.split()


def test_nothing_heavy_is_imported_until_it_is_needed(script):
    source = f"""
import sys, wonham
print("numpy" in sys.modules)
{MODEL}
wonham.fit(y + 4 * (np.arange(100) // 25 % 2), 2).model.smooth(y)
counts = np.arange(40)[:, None] // 20 * 9
print(wonham.hmm.PoissonHMM(2, random_state=0).fit(counts).monitor_.converged)
print(any(name in sys.modules for name in ("pandas", "sklearn", "matplotlib")))
"""
    assert output(script(source)) == ["False", "True", "False"]


def test_workers_give_the_parents_results(script):
    source = f"""{MODEL}
import multiprocessing, os, sys, joblib

def nested(rows):
    try:
        model.score(rows, lag=1)
    except ValueError:
        return model.score(rows.tolist())

if __name__ == "__main__":
    parts, expected = [y, -y], [model.score(y), model.score(-y)]
    for method in ("fork", "spawn"):
        with multiprocessing.get_context(method).Pool(2) as pool:
            print(pool.map(model.score, parts) == expected)
            print(np.allclose(pool.map(nested, parts), expected))
    sys.stdout.flush()
    if (child := os.fork()) == 0:
        sys.exit(7 if model.smooth(y).shape == (100, 2) else 1)
    print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 7)
    for backend in ("loky", "threading"):
        jobs = [joblib.delayed(model.score)(part) for part in parts]
        print(joblib.Parallel(2, backend)(jobs) == expected)
"""
    assert (
        output(
            script(
                "import warnings; warnings.simplefilter('ignore', DeprecationWarning)\n" + source
            )
        )
        == ["True"] * 7
    )


def test_ctrl_c_stops_a_fit_and_leaves_the_package_usable(script):
    process = script(f"""{MODEL}
import signal, time
signal.signal(signal.SIGINT, signal.default_int_handler)
before = model.score(y)
try:
    wonham.fit(np.random.default_rng(0).normal(size=200_000), 12, restarts=10_000, progress=True)
except KeyboardInterrupt:
    print(model.score(y) == before)
for attempt in range(100):
    busy = time.process_time()
    time.sleep(0.3)
    if time.process_time() - busy < 0.03:
        print("idle")
        break
""")
    # The bar shows that the fit is under way.
    assert "|" in process.stderr.read(5)
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=120)[0].split() == ["True", "idle"]


def test_results_are_freed_without_waiting_for_java(script):
    source = f"""{MODEL}
import weakref
big = np.tile(y, 1000)
references = [weakref.ref(big), weakref.ref(model.smooth(big)), weakref.ref(model.decode(big))]
del big
print([one() for one in references] == [None] * 3)
"""
    assert output(script(source)) == ["True"]


def test_a_collection_in_java_while_python_ends_does_no_harm(script):
    source = f"""{MODEL}
import time, jpype

class Late:
    def __del__(self, collect=jpype.JClass("java.lang.System").gc, sleep=time.sleep):
        collect()
        sleep(0.5)

late = Late()
print(model.smooth(y).shape[0])
"""
    assert output(script(source)) == ["100"]
