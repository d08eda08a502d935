"""Where the package's own Java runtime is, and how to start it. The build reads this too."""

import os
import shlex
import sys

HOME = os.path.join(os.path.dirname(os.path.abspath(__file__)), "runtime")
MODULE = "org.wonham"
COMMAND = f"{MODULE}/org.wonham.cli.Main"

_VECTOR = "org.wonham.internal.vector.*::*"

# The shell launcher in wonham-cli/src/dist/bin gives the reasons for these.
FLAGS = (
    "-Xlog:disable",
    "-Xlog:all=error,cds*=off:stderr",
    "-XX:-UsePerfData",
    "-XX:MaxRAMPercentage=60",
    "-Dsun.misc.unsafe.memory.access=allow",
    f"--add-exports=java.base/jdk.internal.module={MODULE}",
    "-XX:ProfileMaturityPercentage=0",
    "-XX:CompileCommand=quiet",
    f"-XX:CompileCommand=CompileThresholdScaling,{_VECTOR},0.01",
    f"-XX:CompileCommand=dontinline,{_VECTOR}",
)

# These save a command more in compiling than they cost it. A Python process lives longer.
FOR_A_COMMAND = (
    "-XX:LoopUnrollLimit=0",
    "-XX:FreqInlineSize=35",
    "-XX:Tier3BackEdgeThreshold=6000",
    "-XX:Tier4InvocationThreshold=25000",
    "-XX:Tier4MinInvocationThreshold=3000",
    "-XX:Tier4CompileThreshold=100000",
    "-XX:Tier4BackEdgeThreshold=2000000",
)


def flags() -> list[str]:
    """Returns the JVM's options, with those of JAVA_OPTS last."""
    own = shlex.split(os.environ.get("JAVA_OPTS", ""))
    elsewhere = ("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")
    given = own + [flag for name in elsewhere for flag in os.environ.get(name, "").split()]
    chosen = any(flag.startswith("-XX:+Use") and flag.endswith("GC") for flag in given)
    return [*FLAGS, *([] if chosen else ["-XX:+UseSerialGC"]), *own]


def java() -> str:
    """Returns the path of the launcher."""
    return _within("bin", "java.exe" if os.name == "nt" else "java")


def library() -> str:
    """Returns the path of the JVM as a shared library."""
    if os.name == "nt":
        return _within("bin", "server", "jvm.dll")
    return _within("lib", "server", "libjvm.dylib" if sys.platform == "darwin" else "libjvm.so")


def _within(*parts: str) -> str:
    path = os.path.join(HOME, *parts)
    if not os.path.exists(path):
        raise RuntimeError(
            f"{path} is missing; install the package with `pip install .` in the clone's top folder"
        )
    return path
