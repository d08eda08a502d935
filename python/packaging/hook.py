"""Builds the Java runtime that the wheel carries, with Wonham linked into it as one module.

Classes in a runtime image can go into its class-data archive, which holds wherever the image is
installed. Those in a jar cannot, and would take most of a second to load.
"""

import os
import platform
import re
import runpy
import shutil
import subprocess
import sysconfig
import tempfile
import zipfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

ROOT = Path(__file__).resolve().parents[2]
RUNTIME = runpy.run_path(str(ROOT / "python/src/wonham/_runtime.py"))
MODULE = RUNTIME["MODULE"]
JARS = ("wonham-cli/target/wonham.jar", "python/target/wonham-python.jar")
CARRIED = "META-INF/wonham/formats.jar"
VECTOR = "jdk.incubator.vector"

# What Wonham and its libraries use, and then what JPype does.
REQUIRED = ("java.logging", "java.management", "java.sql", "java.xml", "jdk.unsupported")
ALSO_LINKED = (VECTOR, "jdk.charsets", "jdk.zipfs")


class RuntimeHook(BuildHookInterface):  # type: ignore[type-arg]
    """Adds the runtime to the wheel. With WONHAM_JARS=built it takes the jars that are there."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.work = Path(tempfile.mkdtemp(prefix="wonham-wheel"))
        try:
            jdk = find_jdk()
            built = ROOT if os.environ.get("WONHAM_JARS") == "built" else build_jars(self.work)
            image = link(jdk, module(jdk, built, self.work / "module"), self.work / "image")
            archive_classes(image, self.work / "classes")
        except BaseException:
            shutil.rmtree(self.work)
            raise
        if version == "editable":
            shutil.rmtree(RUNTIME["HOME"], ignore_errors=True)
            shutil.copytree(image, RUNTIME["HOME"])
        else:
            build_data["force_include"][str(image)] = "wonham/runtime"
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + platform_tag()

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        shutil.rmtree(self.work)


def platform_tag() -> str:
    if platform.system() == "Darwin":  # Python may be for two processors, and a JDK never is.
        return f"macosx_11_0_{platform.machine()}"
    return re.sub(r"[-.]", "_", sysconfig.get_platform())


def run(*command: str | Path, folder: Path | None = None) -> str:
    done = subprocess.run(
        command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace"
    )
    if done.returncode:
        raise RuntimeError(f"{Path(command[0]).name} failed:\n{done.stdout}")
    return done.stdout


def find_jdk() -> Path:
    """Returns the folder of programs of the JDK that Maven would use."""
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=home and os.path.join(home, "bin"))
    found = java and re.search(r"java\.home = (.*)", run(java, "-XshowSettings", "-version"))
    programs = Path(found[1].strip(), "bin") if found else None
    if programs is None or not shutil.which("jlink", path=programs):
        raise RuntimeError("building needs JDK 17 or later; put java on the PATH, or set JAVA_HOME")
    return programs


def build_jars(work: Path) -> Path:
    """Builds in a copy, so that a checkout's own build never meets unchecked classes."""
    maven = shutil.which("mvn")
    if maven is None:
        raise RuntimeError("building needs Maven; put mvn on the PATH")
    copy = work / "sources"
    shutil.copytree(ROOT / ".mvn", copy / ".mvn")
    shutil.copy(ROOT / "pom.xml", copy)
    for pom in ROOT.glob("*/pom.xml"):
        shutil.copytree(pom.parent / "src/main", copy / pom.parent.name / "src/main")
        shutil.copy(pom, copy / pom.parent.name)
    quickly = ("-B", "-q", "-Dquick", "-Dmaven.test.skip")
    run(maven, *quickly, "-pl", "python", "-am", "package", folder=copy)
    return copy


def module(jdk: Path, built: Path, classes: Path) -> Path:
    """Unpacks the jars, and the one that they carry, as one open module."""
    for jar in [*(built / name for name in JARS), classes / CARRIED]:
        with zipfile.ZipFile(jar) as archive:
            for name in archive.namelist():
                # Libraries' licences share some names.
                if (classes / name).is_file() and re.search("LICENSE|NOTICE", name):
                    with open(classes / name, "ab") as notices:
                        notices.write(archive.read(name))
                elif not name.startswith("META-INF/versions/"):
                    archive.extract(name, classes)
    (classes / CARRIED).unlink()
    own = classes.glob("org/wonham/**/*.class")
    packages = {".".join(one.parent.relative_to(classes).parts) for one in own}
    lines = [f"requires static {VECTOR}", *(f"requires {name}" for name in REQUIRED)]
    lines += [f"exports {name}" for name in sorted(packages)]
    for service in sorted((classes / "META-INF/services").iterdir()):
        providers = re.findall(r"^[\w.]+", service.read_text(), re.MULTILINE)
        lines += [f"uses {service.name}", f"provides {service.name} with {', '.join(providers)}"]
    source = classes.with_name("module-info.java")
    source.write_text(f"open module {MODULE} {{\n" + ";\n".join([*lines, "}"]))
    version = runpy.run_path(str(ROOT / "python/src/wonham/__init__.py"))["__version__"]
    run(jdk / "javac", "--module-version", version, "-d", classes, source)
    return classes


def link(jdk: Path, classes: Path, image: Path) -> Path:
    """Makes the runtime image. A wheel can hold no links, so they become files."""
    linked = image.with_name("linked")
    modules = ",".join([MODULE, *ALSO_LINKED])
    lean = ("--no-header-files", "--no-man-pages")
    run(jdk / "jlink", "-p", classes, "--add-modules", modules, *lean, "--output", linked)
    shutil.copytree(linked, image, ignore_dangling_symlinks=True)
    for notices in (classes / "META-INF").iterdir():
        if re.search("LICENSE|NOTICE|THIRD", notices.name) and notices.is_file():
            (image / "legal" / MODULE).mkdir(exist_ok=True)
            shutil.copy(notices, image / "legal" / MODULE)
    return image


def archive_classes(image: Path, listed: Path) -> None:
    """Runs the everyday commands, and archives the classes that they load."""
    java = (image / "bin/java", *RUNTIME["FLAGS"], "-XX:+UseSerialGC")
    commands = f"{MODULE}/org.wonham.cli.ClassArchive"
    run(*java, "-XX:TieredStopAtLevel=1", f"-XX:DumpLoadedClassList={listed}", "-m", commands)
    modules = f"--add-modules={MODULE},{VECTOR}"
    run(*java, modules, "-Xshare:dump", f"-XX:SharedClassListFile={listed}")
    for archive in image.rglob("*.jsa"):
        archive.chmod(0o644)
