# What both packages' maintainer scripts do for their service. build-packages puts this at the head of each.
# DPKG_ROOT is set when dpkg installs into a folder, such as a card's image, and nothing running may be touched.
unit=$DPKG_MAINTSCRIPT_PACKAGE.service

is_running_system() {
    [ -z "${DPKG_ROOT:-}" ] && [ -d /run/systemd/system ]
}

add_user() {
    systemd-sysusers ${DPKG_ROOT:+--root="$DPKG_ROOT"} "$DPKG_MAINTSCRIPT_PACKAGE.conf"
}

# A service that somebody has disabled stays disabled.
start_service() {
    if deb-systemd-helper --quiet was-enabled "$unit"; then
        deb-systemd-helper enable "$unit"
    else
        deb-systemd-helper update-state "$unit"
    fi

    if is_running_system; then
        systemctl daemon-reload
        deb-systemd-invoke restart "$unit" || echo "It did not start. See: journalctl -u $unit" >&2
    fi
}

stop_service() {
    if is_running_system; then
        deb-systemd-invoke stop "$unit" || true
    fi
}

# Takes postrm's first argument.
forget_service() {
    if [ "$1" = purge ]; then
        deb-systemd-helper purge "$unit"
    elif [ "$1" = remove ] && is_running_system; then
        systemctl daemon-reload
    fi
}
