"""Builds fieldlog-VERSION-windows.zip, on any system, from Python's embeddable zip and the pinned wheels.

python .ci/portable/build.py python-3.12.10-embed-amd64.zip

No compiled code is shipped, because only the same version of Python could compile it. The launcher caches it.
"""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from importlib.metadata import distributions
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
PROGRAMS = ("fieldlog", "demo", "commands", "reliab")
# fieldlog uses scipy.special and scipy.optimize, and these are the parts that neither imports.
UNUSED_SCIPY = "cluster datasets differentiate fftpack integrate interpolate io misc ndimage odr signal stats"
DEAD_WEIGHT = (
    *(f"scipy/{name}" for name in UNUSED_SCIPY.split()),
    "bin",
    "*.whl",
    "numpy/_core/include",
    "numpy/_core/lib",
    "lxml/includes",
    "**/tests",
    "**/__pycache__",
    *(f"**/*.{suffix}" for suffix in ("pyi", "pyx", "pxd", "pxi", "h", "c", "lib", "a")),
    # It holds the path of the computer that built the folder.
    "*.dist-info/direct_url.json",
)
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_MARKED_PIN = re.compile(r'(?P<pin>.+); python_version (?P<sign><|>=) "3\.(?P<minor>\d+)"')
_X86_64 = b"PE\0\0\x64\x86"


def unpack_python(archive: Path, folder: Path) -> str:
    """Unzips Python, points it at the packages beside it, and returns its version, such as 3.12."""
    advice = 'Take the "Windows embeddable package (64-bit)" of Python 3.11 to 3.15 from python.org.'
    try:
        with zipfile.ZipFile(archive) as opened:
            opened.extractall(folder)
    except (OSError, zipfile.BadZipFile) as error:
        sys.exit(f"Cannot read {archive}: {error}. {advice}")
    search_path = next(folder.glob("python3[1-9][0-9]._pth"), None)
    minor = int(search_path.stem.removeprefix("python3")) if search_path else 0
    program = folder / "python.exe"
    if not (search_path and minor >= 11 and program.is_file() and _X86_64 in program.read_bytes()[:1024]):
        sys.exit(f"{archive} is not the Python that fieldlog needs. {advice}")
    search_path.write_bytes(f"python3{minor}.zip\r\n.\r\n..\\packages\r\n".encode())
    return f"3.{minor}"


def pins_for(python: str) -> str:
    """Returns the constraints for the Python in the zip. pip would choose them for the Python that runs it."""
    minor, pins = int(python.removeprefix("3.")), []
    for line in (ROOT / ".ci" / "constraints.txt").read_text(encoding="utf-8").splitlines():
        marked = _MARKED_PIN.fullmatch(line)
        if not marked:
            pins.append(line)
        elif (minor < int(marked["minor"])) == (marked["sign"] == "<"):
            pins.append(marked["pin"])
    return "\n".join(pins)


def install_packages(folder: Path, python: str, scratch: Path) -> None:
    def pip(*arguments: str | Path) -> None:
        if subprocess.run([sys.executable, "-m", "pip", "--quiet", *arguments], check=False).returncode:
            sys.exit("pip failed; its message is above. Nothing was built.")

    pip("wheel", "--no-deps", "--wheel-dir", scratch, ROOT)
    (wheel,) = scratch.glob("fieldlog-*.whl")
    (scratch / "pins.txt").write_text(pins_for(python), encoding="utf-8")
    for_windows = ("--platform", "win_amd64", "--python-version", python, "--only-binary", ":all:")
    # pip reads a package's markers for the system that it runs on, so click's colorama must be named.
    wanted = (f"{wheel}[postgres]", "colorama", "-c", scratch / "pins.txt")
    pip("install", "--target", folder, "--no-compile", *for_windows, *wanted)


def prune(packages: Path) -> None:
    for pattern in DEAD_WEIGHT:
        for path in list(packages.glob(pattern)):
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink(missing_ok=True)


def licences(packages: Path) -> str:
    """Returns the list of what the folder carries, and where each licence's text is."""
    lines = ["Python: python\\LICENSE.txt"]
    for package in sorted(distributions(path=[str(packages)]), key=lambda package: package.name.lower()):
        if package.name == "fieldlog":
            continue
        texts = [
            file
            for file in package.files or ()
            if _LICENCE_FILE.search(str(file)) and (packages / file).is_file()
        ]
        if not texts:
            sys.exit(f"{package.name} carries no licence text, so it cannot be shipped as it is.")
        lines += [
            f"{package.name} {package.version}:",
            *(f"    packages/{file}".replace("/", "\\") for file in texts),
        ]
    return "\n".join(lines) + "\n"


def write_text(path: Path, text: str, encoding: str = "utf-8-sig") -> None:
    """Writes with Windows line ends, without which cmd.exe misreads labels."""
    path.write_text(text, encoding=encoding, newline="\r\n")


def write_launchers(folder: Path, version: str) -> None:
    launcher = (HERE / "launcher.cmd").read_text(encoding="utf-8")
    for program in PROGRAMS:
        write_text(folder / f"{program}.cmd", launcher.format(program=program), "utf-8")
    write_text(
        folder / "README.txt", (HERE / "README.txt").read_text(encoding="utf-8").format(version=version)
    )


def build(python_zip: Path, output: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        folder = scratch / "fieldlog"
        packages = folder / "packages"
        install_packages(packages, unpack_python(python_zip, folder / "python"), scratch)
        prune(packages)
        (version,) = (package.version for package in distributions(name="fieldlog", path=[str(packages)]))
        write_launchers(folder, version)
        write_text(folder / "LICENCES.txt", licences(packages))
        shutil.copytree(ROOT / "docs", folder / "docs")
        sizes = [path.stat().st_size for path in folder.rglob("*") if path.is_file()]
        archive = shutil.make_archive(
            str(scratch / f"fieldlog-{version}-windows"), "zip", scratch, folder.name
        )
        output.mkdir(parents=True, exist_ok=True)
        built = Path(shutil.move(archive, output / Path(archive).name))
    print(
        f"{built}: {built.stat().st_size / 1e6:.0f} MB, and {sum(sizes) / 1e6:.0f} MB in {len(sizes)} files unpacked."
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("python_zip", type=Path, help="Python's 64-bit Windows embeddable package")
    parser.add_argument("-o", "--output", type=Path, default=ROOT / "dist", help="the folder to write to")
    build(**vars(parser.parse_args()))
