"""Reading the program's Parquet files."""

from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from ._errors import InputError


def read_table(path: Path) -> pa.Table:
    try:
        # Opened here, since pyarrow would take parts of some paths for a scheme or a partition.
        with path.open("rb") as file:
            return pq.ParquetFile(file).read()
    except (pa.ArrowException, OSError) as cause:
        raise InputError(f"{path}: cannot be read: {cause}") from cause
