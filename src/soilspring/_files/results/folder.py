"""A study as a folder: its page, the whole tree as HDF5, and each table as CSV."""

from collections.abc import Iterable

import xarray as xr

from soilspring._files.atomic import write_text
from soilspring._files.paths import PathLike, check_folder
from soilspring._files.results.store import save

REPORT = "report.html"


class StudyFolder:
    """A folder that is checked at once, but made only when there is a study to write."""

    def __init__(self, output: PathLike, name: str, tables: Iterable[str]) -> None:
        self._data, self._sheets = f"{name}.h5", {table: f"{table}.csv" for table in tables}
        self._path = check_folder(output, [REPORT, self._data, *self._sheets.values()])

    def write(self, study: xr.DataTree, page: str) -> None:
        """Replace the study's own files, and leave any others alone."""
        self.write_tables(study)
        self.write_page(page)

    def write_tables(self, study: xr.DataTree) -> None:
        """The first half of that."""
        self._path.mkdir(parents=True, exist_ok=True)
        save(study, self._path / self._data)
        for table, name in self._sheets.items():
            save(study[table].to_dataset(), self._path / name)

    def write_page(self, page: str) -> None:
        """The second half."""
        write_text(page, self._path / REPORT)
