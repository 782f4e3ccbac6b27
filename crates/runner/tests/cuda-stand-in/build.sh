#!/bin/sh
# Builds stand-ins for NVIDIA's driver and NVRTC into the folder $1. With that folder in
# LD_LIBRARY_PATH, `magic-dr --gpu` runs the kernel's own source on the CPU. It needs Linux and g++.
set -eu
here=$(dirname "$0")
mkdir -p "$1"
folder=$(cd "$1" && pwd)
# The kernels that were compiled with another header are out of date.
cmp -s "$here/fibres.h" "$folder/fibres.h" || rm -f "$folder"/kernel-*
cp "$here/fibres.h" "$folder"
g++ -std=c++17 -Wall -Werror -shared -fPIC "$here/driver.cpp" -o "$folder/libcuda.so"
nvrtc() {
    g++ -std=c++17 -Wall -Werror -shared -fPIC -DFOLDER="\"$folder\"" -DVERSION="$1" \
        "$here/nvrtc.cpp" -Wl,-soname,"libnvrtc.so.$1" -o "$2/libnvrtc.so.$1"
}
nvrtc 12 "$folder"
# Version 13 stands apart, so that a test can choose where it is found.
mkdir -p "$folder/13"
nvrtc 13 "$folder/13"
