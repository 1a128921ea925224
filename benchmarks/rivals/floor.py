"""The floor: parse the input files, and nothing else."""

import sys

import pyarrow.csv

for path in sys.argv[1:]:
    pyarrow.csv.read_csv(path)
