#!/usr/bin/env bash
# Compiles all the LaTeX of some result folders in one document, in one column and in two.
# It fails on an error, an overfull box, or a label that is defined twice.
#
#     scripts/latex_check.sh install        on Debian, as root
#     scripts/latex_check.sh OUT FOLDER...
#
# The documents are OUT/onecolumn.pdf and OUT/twocolumn.pdf. It needs pdflatex with
# pgfplots, which Debian has in texlive-pictures. The paths must be ones that LaTeX can read.
set -euo pipefail
if [ "$1" = install ]; then
    kpsewhich pgfplots.sty && command -v pdflatex && exit
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive exec apt-get install -y -qq --no-install-recommends \
        texlive-latex-base texlive-pictures
fi
out=$1
shift
mkdir -p "$out"

body() {
    for folder in "$@"; do
        for table in "$folder"/*.tex; do
            printf '\\input{%s}\n' "$table"
        done
        printf '\\clearpage\n'
        for panel in "$folder"/panels/*.tex; do
            printf '\\noindent\\input{%s}\\par\\medskip\n' "$panel"
        done
        printf '\\clearpage\n'
    done
}

compile() {
    local columns=$1
    shift
    {
        printf '\\documentclass[%s]{article}\n' "$columns"
        printf '\\usepackage{pgfplots}\n\\begin{document}\n'
        body "$@"
        printf '\\end{document}\n'
    } >"$out/$columns.tex"
    if ! pdflatex -halt-on-error -interaction nonstopmode -output-directory "$out" \
        "$out/$columns.tex" >/dev/null; then
        tail -n 30 "$out/$columns.log"
        return 1
    fi
    ! grep -E -B 2 'Overfull|multiply defined|Float too large' "$out/$columns.log"
}

compile onecolumn "$@" &
one_column=$!
compile twocolumn "$@"
wait "$one_column"
