"""Comma-separated text under a row of column names."""

import io

from devices.files.source import Source


def column_names(source: Source) -> list[str]:
    return [name.strip(' "').lower() for name in source.first_line.split(",")]


def read_columns(source: Source) -> dict[str, list[str]]:
    """Return the cells under each name, which is in lower case. Blank rows are left out."""
    import pandas as pd

    try:
        table = pd.read_csv(io.StringIO(source.text), header=None, dtype=str, na_filter=False)
    except pd.errors.ParserError as error:
        detail = str(error).rpartition("C error: ")[2].strip()
        raise source.error(f"its rows do not match its header ({detail})") from None
    table = table[(table != "").any(axis=1)]
    columns = [table[column].tolist() for column in table]
    return {cells[0].strip().lower(): cells[1:] for cells in columns if cells}
