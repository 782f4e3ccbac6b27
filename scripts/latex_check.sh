#!/usr/bin/env bash
# Compiles all the LaTeX of some result folders in one document, in one column, and in two with
# Spanish babel. It fails on an error, an overfull box, a label that is defined twice, or on lines
# of text that print over each other.
#
#     scripts/latex_check.sh install        on Debian, as root
#     scripts/latex_check.sh OUT FOLDER...
#
# The documents are OUT/onecolumn.pdf and OUT/twocolumn.pdf. It needs pdflatex with pgfplots and
# Spanish babel, and pdftotext. The paths must be ones that LaTeX can read.
set -euo pipefail
if [ "$1" = install ]; then
    kpsewhich pgfplots.sty && kpsewhich spanish.ldf && command -v pdftotext && exit
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive exec apt-get install -y -qq --no-install-recommends \
        texlive-latex-base texlive-pictures texlive-lang-spanish poppler-utils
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

# Prints the words of a PDF that cover a good part of another word, and fails if there are any.
check_overlaps() {
    pdftotext -bbox "$1" - | awk -F '"' '
        function least(a, b) { return a < b ? a : b }
        function shared(from, to, other_from, other_to) {
            return least(to, other_to) + least(-from, -other_from)
        }
        /<page/ { count = 0; page++ }
        /<word.*>[A-Za-z][A-Za-z][A-Za-z]/ {
            gsub(/^>|<.*/, "", $9)
            for (k = 0; k < count; k++)
                if (shared($2, $6, left[k], right[k]) > 5 && shared($4, $8, top[k], bottom[k]) > 3) {
                    print "On page " page ", " word[k] " and " $9 " print over each other."
                    failed = 1
                }
            left[count] = $2 + 0; top[count] = $4 + 0; right[count] = $6 + 0; bottom[count] = $8 + 0
            word[count++] = $9
        }
        END { exit failed }'
}

compile() {
    local columns=$1 preamble=$2
    shift 2
    {
        printf '\\documentclass[%s]{article}\n' "$columns"
        printf '%s\\usepackage{pgfplots}\n\\begin{document}\n' "$preamble"
        body "$@"
        printf '\\end{document}\n'
    } >"$out/$columns.tex"
    if ! pdflatex -halt-on-error -interaction nonstopmode -output-directory "$out" \
        "$out/$columns.tex" >/dev/null; then
        tail -n 30 "$out/$columns.log"
        return 1
    fi
    if grep -E -B 2 'Overfull|multiply defined|Float too large' "$out/$columns.log"; then
        return 1
    fi
    check_overlaps "$out/$columns.pdf"
}

compile onecolumn '' "$@" &
one_column=$!
compile twocolumn '\usepackage[spanish]{babel}' "$@"
wait "$one_column"
