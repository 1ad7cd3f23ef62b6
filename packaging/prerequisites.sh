# Sourced by ./run: finds or installs uv and the system packages. Messages go to standard error.

say() { echo "run: $*" >&2; }
has() { command -v "$1" >/dev/null; }
is_linux() { [ "$(uname)" = Linux ]; }
has_library() { PATH="$PATH:/sbin:/usr/sbin" ldconfig -p 2>/dev/null | grep -F "$1" >/dev/null; }

# Each missing_GROUP prints the Debian names of what that group lacks.

missing_compiler() {
    has c++ || echo g++
    if ! has python3; then
        has uv || echo python3 python3-dev python3-venv ca-certificates
    elif ! python3 -c 'import os, sys, sysconfig; sys.exit(not os.path.exists(sysconfig.get_path("include") + "/Python.h"))'; then
        echo python3-dev
    fi
}

missing_qt() {
    is_linux || return 0
    local pair
    for pair in libdbus-1.so.3:libdbus-1-3 libEGL.so.1:libegl1 libGL.so.1:libgl1 libfontconfig.so.1:libfontconfig1 \
        libglib-2.0.so.0:libglib2.0-0 libX11-xcb.so.1:libx11-xcb1 libxcb-cursor.so.0:libxcb-cursor0 \
        libxcb-icccm.so.4:libxcb-icccm4 libxcb-keysyms.so.1:libxcb-keysyms1 libxcb-randr.so.0:libxcb-randr0 \
        libxcb-shape.so.0:libxcb-shape0 libxcb-sync.so.1:libxcb-sync1 libxcb-xfixes.so.0:libxcb-xfixes0 \
        libxkbcommon-x11.so.0:libxkbcommon-x11-0; do
        has_library "${pair%:*}" || echo "${pair#*:}"
    done
    [ -d /usr/share/fonts ] || echo fonts-dejavu-core
}

missing_display() {
    is_linux || return 0
    has xvfb-run || echo xvfb
    has xauth || echo xauth
    has xdotool || echo xdotool
    compgen -G '/usr/lib*/*/dri/swrast_dri.so' >/dev/null || compgen -G '/usr/lib*/dri/swrast_dri.so' >/dev/null ||
        echo libgl1-mesa-dri
}

missing_references() {
    is_linux || return 0
    has gvpr || echo graphviz
    has nauty-geng || has geng || echo nauty
}

missing_peers() {
    has nauty-cubhamg || has cubhamg || echo nauty
    has_library libmeshoptimizer || echo libmeshoptimizer-dev
}

missing_clang() {
    has clang++ || echo clang
}

missing_bundler() {
    is_linux || return 0
    has objdump || echo binutils
    has xz || echo xz-utils
}

install_packages() {
    if ! has apt-get; then
        say "please install these, or what your system calls them: $*"
        exit 1
    fi
    local as_root=(env)
    [ "$(id -u)" = 0 ] || as_root=(sudo env)
    if ! has "${as_root[0]}"; then
        say "there is no sudo; as root, please run: apt-get install $*"
        exit 1
    fi
    say "installing system packages with ${as_root[*]/env/apt-get}: $*"
    "${as_root[@]}" apt-get update -qq >&2 || say "could not refresh the package lists; trying with the old ones"
    "${as_root[@]}" DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >&2 </dev/null
}

need_system() {
    local group packages=()
    for group in "$@"; do packages+=($("missing_$group")); done
    [ ${#packages[@]} = 0 ] || install_packages "${packages[@]}"
}

# Sets $uv. A missing uv goes into a folder of the checkout, so nothing outside it changes.
need_uv() {
    uv=uv
    if uv --version >/dev/null 2>&1; then return; fi
    uv="$root/build/uv/bin/uv"
    if [ -x "$uv" ]; then return; fi
    python3 -c 'import ensurepip' 2>/dev/null || install_packages python3-venv ca-certificates
    say "installing uv into build/uv"
    python3 -m venv --clear "$root/build/uv"
    "$root/build/uv/bin/pip" install --quiet --disable-pip-version-check uv >&2
}
