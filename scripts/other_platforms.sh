#!/usr/bin/env bash
# Tests the project on other platforms, from x86-64 Linux. Run it before a release, as root on Debian.
#
#   scripts/other_platforms.sh [checkout] [arm] [windows] [lint]     the default is all four
#
#   checkout   A clone with the line ends of Windows has the same bytes.
#   arm        ARM Linux under qemu-user: the tests, and the same rows and checkpoints as here.
#   windows    Windows under Wine: the same, and a command that is pasted into cmd and PowerShell.
#   lint       macOS and Windows with MSVC cannot be linked here, so they only get clippy.
#
# It installs the toolchains, and prints each test that it leaves out. Wine sometimes fails to start
# a process, with error 1359. Then run the part `windows` again.
set -euo pipefail
cd "$(dirname "$0")/.."

ARM=aarch64-unknown-linux-gnu
WINDOWS=x86_64-pc-windows-gnu
LINTED=(aarch64-apple-darwin x86_64-pc-windows-msvc)
CONDA_RUST=1.94.0

work=$PWD/target/platforms
native=$PWD/target/debug/magic-dr
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir -p "$work"

say() { printf '\n== %s\n' "$*"; }
fail() {
    echo "FAILED: $*" >&2
    exit 1
}

install_packages() {
    dpkg --status "$@" >/dev/null 2>&1 && return
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

install_rust() {
    toolchain_path=$PATH
    windows_std=()
    if [ ! -d "$work/rust" ] && timeout 300 rustup target add $ARM $WINDOWS "${LINTED[@]}"; then
        return
    fi
    say "rustup does not give these targets, so Rust $CONDA_RUST comes from conda-forge."
    local packages=(rust rust-src "rust-std-$ARM" "${LINTED[@]/#/rust-std-}")
    if [ ! -d "$work/rust" ]; then
        micromamba create -q -y -p "$work/rust" -c conda-forge "${packages[@]/%/==$CONDA_RUST}"
    fi
    toolchain_path=$work/rust/bin:$PATH
    # conda-forge has no standard library for this target, so Cargo builds one.
    windows_std=(-Zbuild-std)
}

# cross TARGET COMMAND ARGUMENTS...
cross() {
    local target=$1 command=$2 options=()
    shift 2
    [ "$target" = $WINDOWS ] && options=("${windows_std[@]}")
    PATH=$toolchain_path RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR=$work/build PYO3_NO_PYTHON=1 \
        cargo "$command" --locked --target "$target" "${options[@]}" "$@"
}

lint() {
    say "$1: clippy, with warnings denied"
    cross "$1" clippy --workspace --all-targets -- --deny warnings
}

# The options that leave tests out are gathered here.
skipped=()
leave_out() {
    local reason=$1
    shift
    echo "Left out, because $reason: $*"
    for name in "$@"; do skipped+=(--skip "$name"); done
}

# Each problem with each method and formulation, and larger orders of the fused kernels.
METHODS=dr,damped,exchange,relaxed-0.5,cyclic,alternating,r-sets-3,reduced,reduced-0.5,tuned
PROBLEMS=magic,semi-magic,pandiagonal,associative,pandiagonal+associative,sudoku,queens
experiment() {
    local folder=$1 limits=(--starts 2 --max-iterations "$2" --budget "$3")
    shift 3
    # A file in the place of `panels/` spares the emulator the drawing of fifty pictures.
    mkdir -p "$folder/problems"
    touch "$folder/problems/panels"
    {
        "$@" --problems $PROBLEMS --orders 4,5 --formulations integer,binary,rank \
            --methods $METHODS "${limits[@]}" --out "$folder/problems"
        "$@" --orders 3,6..9 --methods dr,reduced "${limits[@]}" --out "$folder/binary"
        "$@" --orders 12,16,17 --formulations integer "${limits[@]}" --out "$folder/integer"
    } >log 2>&1 || fail "$(cat log)"
    if grep damaged log; then fail "a checkpoint was not accepted"; fi
}

# A start that reaches a lower limit than its folder's stays open, and leaves a checkpoint.
begin() {
    experiment "$1" 300 0 "$native"
    experiment "$1" 40 unlimited "${@:2}"
}
finish() { experiment "$1" 300 unlimited "${@:2}"; }

rows_without_seconds() { cut -d, -f1-7,9- "$1"/*/records.csv | grep -v ^formulation; }

# The hash of each checkpoint, without its header, which has the seconds, and without its checksum.
states() {
    for file in "$1"/*/checkpoints/*; do
        echo "${file##*/} $(tail -c +21 "$file" | head -c -4 | cksum)"
    done
}

# compare PLATFORM PROGRAM...
compare() {
    local platform=$1
    shift
    say "$platform: the same experiment as on this machine"
    cargo build --locked -p runner
    mkdir "$scratch/$platform"
    cd "$scratch/$platform"
    begin here "$native"
    begin there "$@"
    diff <(states here) <(states there) || fail "the checkpoints differ"
    echo "$(states here | wc -l) checkpoints hold the same state, bit for bit."

    cp -r here reference
    finish reference "$native"
    finish here "$@"
    finish there "$native"
    if grep -q ,open, reference/*/records.csv; then fail "a start is still open"; fi
    for folder in here there; do
        diff <(rows_without_seconds reference) <(rows_without_seconds $folder) ||
            fail "the rows differ where the starts began $folder"
    done
    echo "$(rows_without_seconds reference | wc -l) rows agree, of which" \
        "$(rows_without_seconds reference | grep -c ,solved,) are solved." \
        "Each platform continued the other's checkpoints."
    cd - >/dev/null
}

check_checkout() {
    say "A checkout with the line ends of Windows"
    git clone --quiet --config core.autocrlf=false . "$scratch/plain"
    git clone --quiet --config core.autocrlf=true . "$scratch/converted"
    diff --recursive --brief --exclude .git "$scratch/plain" "$scratch/converted"
    echo "No file differs."
}

test_on_arm() {
    MAGIC_DR_EMULATOR=qemu-aarch64 cross $ARM test "$@" --no-fail-fast --quiet \
        --config profile.dev.opt-level=1 -- "${skipped[@]}"
}

check_arm() {
    install_packages gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=qemu-aarch64
    # The emulator takes far longer for the newer CPU that it would choose.
    export QEMU_LD_PREFIX=/usr/aarch64-linux-gnu QEMU_CPU=neoverse-n1
    lint $ARM

    say "$ARM: the tests, under $(qemu-aarch64 --version | head -n 1)"
    local slow="they take minutes in the emulator, or it is too slow for their time limits"
    skipped=()
    leave_out "$slow" the_reference_kernel_reproduces trap_detection_changes \
        walter_trumps completions_keep simulations::
    test_on_arm --lib --test solver --test 'released_*' --test layout
    skipped=()
    leave_out "a shell script would have to run an ARM program" busy_cluster:: submit::
    leave_out "$slow" cases:: collections:: comparing:: crashes:: experiment:: limits:: \
        problems:: published:: report:: resume:: verdicts:: seeded_calls
    test_on_arm --test cli
    compare arm qemu-aarch64 "$work/build/$ARM/debug/magic-dr"
}

set_up_wine() {
    install_packages gcc-mingw-w64-x86-64-posix wine wine64
    export WINEPREFIX=$work/wine WINEDEBUG=-all LC_ALL=C.UTF-8
    export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine
    [ -d "$WINEPREFIX" ] || wineboot --init
    # Rust takes its random numbers from a library that Wine 8 lacks.
    x86_64-w64-mingw32-gcc -shared -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll" \
        -x c - -ladvapi32 <<'C'
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE to, SIZE_T n) { return SystemFunction036(to, n); }
C
}

# The command that finishes a run must name the same folder in both shells of Windows.
check_pasting() {
    say "$WINDOWS: the command that finishes a run, in Wine's cmd and in PowerShell for Linux"
    local program=$1 powershell
    powershell=$(command -v pwsh || echo "$work/powershell/bin/pwsh")
    [ -x "$powershell" ] || micromamba create -q -y -p "$work/powershell" -c conda-forge powershell
    mkdir "$scratch/pasting"
    cd "$scratch/pasting"
    for shell in cmd powershell; do
        for folder in "$shell\\Ann's runs (1) & more" "$shell\\\$HOME is 100% %PATH%"; do
            local command
            command=$(wine "$program" --orders 3,5 --methods dr,damped --formulations integer \
                --starts 2 --budget 0 --out "$folder" 2>&1 | tr -d '\r' | grep -F magic-dr.exe)
            echo "$command"
            if [ $shell = cmd ]; then
                printf '%s\r\nexit\r\n' "$command" | wine cmd >log 2>&1
            else
                DOTNET_ROOT=${DOTNET_ROOT:-$work/powershell/lib/dotnet} \
                    POWERSHELL_TELEMETRY_OPTOUT=1 POWERSHELL_UPDATECHECK=Off \
                    "$powershell" -NoProfile -Command "wine '$program' ${command#*.exe}" >log 2>&1
            fi
            if grep -q ,open, "${folder//\\//}/records.csv"; then fail "$shell: $(cat log)"; fi
        done
    done
    cd - >/dev/null
}

check_windows() {
    set_up_wine
    lint $WINDOWS

    say "$WINDOWS: the tests, under $(wine --version 2>/dev/null)"
    echo "Not compiled for Windows, because they need signals or Slurm:" \
        busy_cluster:: crashes:: real_slurm:: submit::
    echo "Left out, because Windows allows no < in the name of a file: the_name_of_a_file_stays_text"
    # Wine 8 sometimes fails to start a process while another thread starts one.
    cross $WINDOWS test --tests --no-fail-fast --quiet -- --test-threads 1
    compare windows wine "$work/build/$WINDOWS/debug/magic-dr.exe"
    check_pasting "$work/build/$WINDOWS/debug/magic-dr.exe"
}

check_lint() {
    for target in "${LINTED[@]}"; do lint "$target"; done
}

parts=("$@")
[ $# -gt 0 ] || parts=(checkout arm windows lint)
for part in "${parts[@]}"; do
    declare -F "check_$part" >/dev/null || fail "$part is not checkout, arm, windows or lint"
done
install_rust
for part in "${parts[@]}"; do "check_$part"; done
say "Passed: ${parts[*]}."
echo "On every platform, the Python package was only linted, and the examples in the documentation"
echo "and the tests that are marked as ignored were not run."
