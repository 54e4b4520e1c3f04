# shellcheck shell=bash
# install_missing PACKAGE...: installs those that are not there yet, and says so.
install_missing() {
    if ! command -v apt-get >/dev/null; then
        echo "satstation: no apt here; the build needs the equivalents of: $*" >&2
        return
    fi
    local missing sudo=()
    missing=$(comm -23 <(printf '%s\n' "$@" | sort -u) \
        <(dpkg-query -W -f '${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p' | sort -u) | xargs)
    [ -n "$missing" ] || return 0
    echo "satstation: installing $missing" >&2
    [ "$(id -u)" = 0 ] || sudo=(sudo)
    "${sudo[@]}" apt-get -qq update >&2 </dev/null
    # shellcheck disable=SC2086
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq install --no-install-recommends $missing >&2 </dev/null
}
