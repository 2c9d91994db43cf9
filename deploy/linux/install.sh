#!/usr/bin/env bash
# Installs or upgrades DerCam as a systemd service. Run as root: install.sh DIRECTORY-WITH-THE-PUBLISHED-PROGRAM
# The site file, the secrets and the data are never replaced. With DESTDIR set, it only lays the files out below that.
set -euo pipefail
published=${1:?"usage: $0 DIRECTORY, such as artifacts/linux-x64 from deploy/publish.sh"}
root=${DESTDIR:-}
[ -x "$published/dercam" ] || { echo "There is no dercam in $published." >&2; exit 2; }

# A site file that the new program would refuse must not cost the plant its controller.
[ ! -e "$root/etc/dercam/site.yaml" ] || "$published/dercam" check "$root/etc/dercam/site.yaml"

install -d -m 755 "$root/opt" "$root/etc/systemd/system" "$root/usr/local/bin"
install -d -m 750 "$root/etc/dercam"
rm -rf "$root/opt/dercam.new" "$root/opt/dercam.old"
cp -r "$published" "$root/opt/dercam.new"
chmod -R a+rX,go-w "$root/opt/dercam.new"
[ ! -e "$root/opt/dercam" ] || mv "$root/opt/dercam" "$root/opt/dercam.old"
mv "$root/opt/dercam.new" "$root/opt/dercam"
ln -sf /opt/dercam/dercam "$root/usr/local/bin/dercam"
install -m 644 "$(dirname "$0")/dercam.service" "$root/etc/systemd/system/"
[ -e "$root/etc/dercam/site.yaml" ] || "$published/dercam" init "$root/etc/dercam/site.yaml"
[ -e "$root/etc/dercam/secrets.env" ] || install -m 600 /dev/null "$root/etc/dercam/secrets.env"
[ -z "$root" ] || exit 0

id dercam >/dev/null 2>&1 || useradd --system --user-group --home-dir /var/lib/dercam --shell /usr/sbin/nologin dercam
chgrp dercam /etc/dercam /etc/dercam/site.yaml
chmod g+r /etc/dercam/site.yaml
# Files that are made there later, such as the users file, must be readable by the service too.
chmod g+s /etc/dercam
systemctl daemon-reload
systemctl try-restart dercam
echo "Installed. Once /etc/dercam/site.yaml is ready: systemctl enable --now dercam"
