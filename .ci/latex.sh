#!/usr/bin/env bash
# Compiles the tables of the reports under SCRATCH, and of a long, wide one in many scripts, with the packages that each names.
set -euo pipefail
root=$PWD
cd "$1"
{
  echo 'Item,D,K,h,price,cb,cl,delta,A note'
  for row in $(seq 60); do
    echo "Подшипник 轴承 θ é ą € & _ % \\ { 😀 $row,${row}000,100,5,50,4,26,0.2,$(printf 'a long note %.0s' $(seq 12))"
  done
} >names.csv
shipmentsim sweep "$root/validation/scenarios/example-1.toml" --set demand=fluid --table names.csv --units '₹ per ÿear' --report names >/dev/null 2>&1

for table in */*.tex; do
  packages=$(head -n 1 "$table" | grep -o '\\usepackage{[a-z,]*}')
  printf '%s\n' '\documentclass{article}' "$packages" '\begin{document}' "\\input{$table}" '\end{document}' >paper.tex
  pdflatex -halt-on-error -interaction=nonstopmode paper.tex >paper.out || { tail -n 20 paper.out; exit 1; }
  if grep 'Float too large' paper.out; then exit 1; fi
  echo "ok $table"
done
