"""The registry of formats: each name that `--format` takes, and the module that reads it.

A module has `likeness(file) -> Likeness` and `read(file) -> Table`, both of an `InputFile`, and is
imported only when asked. Detection takes the first that is sure, or else the first with some
likeness, or else csv.
"""

MODULES = {
    "json": "documents.json_tables",
    "csv": "tables.delimited",
    "xlsx": "tables.spreadsheet",
    "graphml": "graphs.graphml",
    "gml": "graphs.gml",
    "dimacs": "published.dimacs",
    "mtx": "published.matrix_market",
    "mtx-graph": "published.matrix_market",
    "pb": "published.pabulib",
    "wmd": "published.preflib",
    "wmd-swaps": "published.preflib",
    "edgelist": "graphs.edge_list",
    "pisinger": "published.knapsack",
    "pisinger-csv": "published.pisinger_csv",
    "jooken": "published.jooken",
    "mknap": "published.multi_knapsack",
    "assignment": "published.assignment",
}
FORMATS = tuple(MODULES)
