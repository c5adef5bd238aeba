# Fetching from the machine's own Debian mirror, with package lists of our own, so that it needs no
# root and leaves the system's settings alone. Sourced; $cache is the folder to work in.

private_apt() {
    apt-get -qq -o Dir::Etc::SourceList="$cache/apt/sources.list" -o Dir::Etc::SourceParts=/dev/null \
        -o Dir::State::Lists="$cache/apt/lists" -o Dir::Cache="$cache/apt" \
        -o APT::Sandbox::User="$(id -un)" -o Acquire::Languages=none -o Acquire::Retries=3 "$@"
}

# update_lists KIND [APT OPTION...]: "deb-src", or "deb [arch=NAME]". Once a run.
update_lists() {
    local mirrors
    [[ ${listed:-} != "$1" ]] || return 0
    # shellcheck disable=SC2016
    mirrors=$(apt-get indextargets --format '$(REPO_URI) $(RELEASE) $(COMPONENT)' \
        'Origin: Debian' 'Component: main' | sort -u)
    if [[ -z $mirrors ]]; then
        echo "cross builds need Debian and its package lists; as root, run: apt-get update" >&2
        return 1
    fi
    mkdir -p "$cache/apt/lists/partial" "$cache/apt/archives/partial"
    awk -v kind="$1" '{ print kind, $0 }' <<<"$mirrors" >"$cache/apt/sources.list"
    private_apt "${@:2}" update -o APT::Get::List-Cleanup=false
    listed=$1
}

# download_source NAME[/RELEASE] FOLDER. apt checks each file against the signed lists. It also fails
# for want of a file that is of no use here, such as the author's signature.
download_source() (
    rm -rf "$2" && mkdir -p "$2" && cd "$2" || exit
    private_apt source --download-only "$1" >log 2>&1 && exit
    rm -f ./*.asc
    tar -tf ./*.orig.tar.* >/dev/null 2>&1 && tar -tf ./*.debian.tar.* >/dev/null 2>&1
)

# fetch_source NAME: into $cache/sources/NAME.
fetch_source() {
    local folder=$cache/sources/$1 release
    [[ ! -d $folder ]] || return 0
    update_lists deb-src
    if ! download_source "$1" "$folder.part"; then
        release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
        echo "The mirror lacks the newest source of $1, so this takes the one in $release." >&2
        download_source "$1/$release" "$folder.part" || { cat "$folder.part/log" >&2 && return 1; }
    fi
    rm -f "$folder.part"/{log,*.asc}
    mv "$folder.part" "$folder"
}

# unpack_source NAME FOLDER: with Debian's patches, which hold its security fixes.
unpack_source() {
    local from=$cache/sources/$1 name
    mkdir -p "$2"
    tar -xf "$from"/*.orig.tar.* -C "$2" --strip-components=1
    tar -xf "$from"/*.debian.tar.* -C "$2"
    [[ -f $2/debian/patches/series ]] || return 0
    sed 's/#.*//' "$2/debian/patches/series" | while read -r name _; do
        [[ -z $name ]] || patch -s -p1 -d "$2" <"$2/debian/patches/$name"
    done
}
