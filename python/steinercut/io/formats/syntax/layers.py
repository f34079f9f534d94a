"""A layer of a GeoPackage or a shapefile, zipped or not, through pyogrio."""

import tempfile
import warnings
import zipfile
from io import BytesIO
from pathlib import Path, PurePosixPath
from typing import Any

from ....base.errors import InputError, shown, suggestion
from ....base.extras import import_extra
from ...document import errors_in
from . import text
from .limits import MOST_BYTES, MOST_NODES, most_unpacked_bytes
from .records import table_of
from .table import Table

_GEOPACKAGE = b"SQLite format 3\0"
_SHAPEFILE = b"\0\0\x27\x0a"
_SIDECARS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
# The option that chooses among the layers of each kind.
_OPTIONS = {"LineString": "--layer", "Point": "--stops-layer", "Polygon": "--cover-layer"}


def holds_layers(content: bytes) -> bool:
    return content.startswith((_GEOPACKAGE, _SHAPEFILE)) or bool(_zipped_shapefiles(content))


def read(path: Path, content: bytes, kind: str, layer: str | None) -> Table:
    """`kind` is the geometry wanted. GDAL gets copies, so that it can open nothing but these."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if content.startswith(_GEOPACKAGE):
            (folder / "layers.gpkg").write_bytes(content)
            # While QGIS has the file open, the latest edits are in a log beside it.
            if (log := Path(f"{path}-wal")).is_file():
                (folder / "layers.gpkg-wal").write_bytes(_sidecar(log))
            return _table(folder / "layers.gpkg", kind, layer)
        files = _beside(path, content) if content.startswith(_SHAPEFILE) else _unzipped(content)
        for file_name, part in files.items():
            (folder / file_name).write_bytes(part)
        for file in map(Path, files):
            if file.suffix == ".shp":
                _check_shapefile(file, files)
        return _table(folder, kind, layer)


def _check_shapefile(file: Path, files: dict[str, bytes]) -> None:
    """GDAL would go on without the attributes, or without the lines that are cut off."""
    for suffix in (".shx", ".dbf"):
        if file.with_suffix(suffix).name not in files:
            raise InputError(f"a shapefile needs its {file.stem}{suffix}, which is missing")
    content = files[file.name]
    # The header gives the length in words of two bytes.
    if len(content) < 2 * int.from_bytes(content[24:28]):
        raise InputError(f"{file.name} is cut off")


def _beside(path: Path, content: bytes) -> dict[str, bytes]:
    files = {f"{path.stem}.shp": content}
    for suffix in _SIDECARS[1:]:
        for sidecar in filter(Path.is_file, map(path.with_suffix, (suffix.upper(), suffix))):
            files[path.stem + suffix] = _sidecar(sidecar)
    return files


def _sidecar(path: Path) -> bytes:
    with errors_in(path):
        return text.read_bytes(path)


def _zipped_shapefiles(content: bytes) -> list[zipfile.ZipInfo]:
    if not content.startswith(b"PK"):
        return []
    try:
        with zipfile.ZipFile(BytesIO(content)) as archive:
            names = {member: PurePosixPath(member.filename) for member in archive.infolist()}
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        return []
    # macOS adds a hidden file for each real one.
    return [
        member
        for member, name in names.items()
        if name.suffix.lower() in _SIDECARS and not name.name.startswith(".")
    ]


def _unzipped(content: bytes) -> dict[str, bytes]:
    members = _zipped_shapefiles(content)
    most = min(most_unpacked_bytes(len(content)), MOST_BYTES)
    if sum(member.file_size for member in members) > most:
        raise InputError(f"the file unpacks to more than the limit of {most:,} bytes")
    names = [PurePosixPath(member.filename.replace("\\", "/")) for member in members]
    flat = [name.stem + name.suffix.lower() for name in names]
    if len(set(flat)) < len(flat):
        raise InputError("two shapefiles in the archive have one name; unpack it and name one")
    try:
        with zipfile.ZipFile(BytesIO(content)) as archive:
            return dict(zip(flat, map(archive.read, members), strict=True))
    except Exception as error:  # Each way of packing has errors of its own.
        raise InputError(f"not a readable zip archive: {error}") from None


def _table(source: Path, kind: str, layer: str | None) -> Table:
    pyogrio = import_extra("pyogrio", "gis")
    raw = import_extra("pyogrio.raw", "gis")
    shapely = import_extra("shapely", "gis")
    errors = pyogrio.errors
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            layer = _chosen(pyogrio.list_layers(source).tolist(), kind, layer)
            if pyogrio.read_info(source, layer=layer)["features"] > MOST_NODES:
                raise InputError(f"the layer has more than the limit of {MOST_NODES:,} features")
            facts, _, geometries, columns = raw.read(source, layer=layer, datetime_as_string=True)
            shapes = None if geometries is None else shapely.from_wkb(geometries)
    except (
        errors.DataSourceError,
        errors.DataLayerError,
        shapely.errors.ShapelyError,
        UnicodeError,
    ) as error:
        cause = str(error).replace(str(source), "it")
        raise InputError(f"not a readable GeoPackage or shapefile: {cause}") from None
    values = [[None if value != value else value for value in c.tolist()] for c in columns]
    count = 0 if shapes is None else len(shapes)
    records = list(zip(*values, strict=True)) if values else [()] * count
    return table_of(facts["fields"].tolist(), records, shapes, facts["crs"], "feature")


def _chosen(layers: list[list[Any]], kind: str, wanted: str | None) -> str:
    names = [str(name) for name, _ in layers]
    if wanted is not None:
        if wanted not in names:
            raise InputError(f"there is no layer {shown(wanted)}; {suggestion(wanted, names)}")
        return wanted
    fitting = [str(name) for name, geometry in layers if kind in str(geometry)] or names
    if len(fitting) != 1:
        there = ", ".join(map(shown, fitting)) or "none"
        raise InputError(f"the layers are {there}; choose one with {_OPTIONS[kind]}")
    return fitting[0]
