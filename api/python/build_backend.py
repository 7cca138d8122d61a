"""Makes the package's wheel and source archive, for pip (PEP 517) and for the build's `wheel`.

It needs no other Python package, so pip can build from a checkout with no network.
"""
from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ["CMakeLists.txt", "LICENSE", "README.md", "pyproject.toml", "api", "cmake", "library",
           "pages", "skeleton"]
TAG = "cp310-abi3-" + re.sub(r"[-.]", "_", sysconfig.get_platform())


def project_version() -> str:
    text = (ROOT / "CMakeLists.txt").read_text("utf-8")
    found = re.search(r"project\(ben-jose VERSION (\S+)", text)
    assert found is not None
    return found[1]


def metadata() -> bytes:
    return (f"Metadata-Version: 2.1\nName: ben-jose\nVersion: {project_version()}\n"
            "Summary: A SAT solver that remembers what it has proved\nLicense: MIT\n"
            "Requires-Python: >=3.10\n").encode()


def record_line(name: str, contents: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(contents).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(contents)}\n"


def pack(layout: Path, folder: Path) -> str:
    """Makes a wheel in `folder` of the package that a build has laid out, and returns its name."""
    stem = f"ben_jose-{project_version()}"
    info = f"{stem}.dist-info"
    files = {f"ben_jose/{path.name}": path.read_bytes()
             for path in sorted((layout / "ben_jose").iterdir()) if path.is_file()}
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{info}/METADATA"] = metadata()
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: ben-jose\nRoot-Is-Purelib: false\nTag: {TAG}\n").encode()
    record = "".join(record_line(name, contents) for name, contents in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    folder.mkdir(parents=True, exist_ok=True)
    wheel = folder / f"{stem}-{TAG}.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, contents in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, contents, zipfile.ZIP_DEFLATED)
    return wheel.name


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: str | None = None) -> str:
    with tempfile.TemporaryDirectory() as build:
        subprocess.run(["cmake", "-S", ROOT, "-B", build, f"-DPython3_EXECUTABLE={sys.executable}",
                        "-DCMAKE_REQUIRE_FIND_PACKAGE_Python3=ON", "-DBJ_PROGRAMS=OFF",
                        "-DBJ_INSTALL=OFF", "-DBJ_FETCH_CYTOSCAPE=OFF"], check=True)
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
        subprocess.run(["cmake", "--build", build, "--target", "python-package", "-j", jobs],
                       check=True)
        return pack(Path(build) / "python", Path(wheel_directory))


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    def unless_generated(entry: tarfile.TarInfo) -> tarfile.TarInfo | None:
        return None if Path(entry.name).name in ("__pycache__", "node_modules") else entry

    stem = f"ben_jose-{project_version()}"
    with tarfile.open(Path(sdist_directory) / f"{stem}.tar.gz", "w:gz") as archive:
        for name in SOURCES:
            archive.add(ROOT / name, f"{stem}/{name}", filter=unless_generated)
        info = tarfile.TarInfo(f"{stem}/PKG-INFO")
        info.size = len(metadata())
        archive.addfile(info, io.BytesIO(metadata()))
    return f"{stem}.tar.gz"


if __name__ == "__main__":
    print(Path(sys.argv[2]) / pack(Path(sys.argv[1]), Path(sys.argv[2])))
