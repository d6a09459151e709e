#!/bin/sh
# Makes whatever secrets DIR lacks, and prints them all as manifests. Keep DIR out of version control, and back it up.
#
#   k8s/secrets.sh DIR [NAMESPACE] | kubectl apply --server-side -f -
#
# Each file in DIR/keys becomes an entry of the Secret pawl-keys.
set -eu
umask 077
if [ $# -lt 1 ] || [ $# -gt 2 ]; then
  echo "Usage: $0 DIR [NAMESPACE] | kubectl apply --server-side -f -" >&2
  exit 2
elif [ -t 1 ]; then
  echo "This prints secrets, so it does not write to a terminal. Pipe it into: kubectl apply --server-side -f -" >&2
  exit 2
fi
dir=$1 namespace=${2:-pawl}

mkdir -p "$dir/keys"
pawl certs "$dir/certs" >&2
[ -e "$dir/password" ] || pawl keys generate --out "$dir/password" >&2
[ -n "$(ls "$dir/keys")" ] || pawl keys generate --out "$dir/keys/uplink-1.key" >&2

# object KIND FIELD NAME FILE...
object() {
  printf -- '---\napiVersion: v1\nkind: %s\nmetadata: {name: %s, namespace: "%s"}\n%s:\n' "$1" "$3" "$namespace" "$2"
  shift 3
  for file; do
    content=$(base64 <"$file")
    printf '  "%s": "%s"\n' "${file##*/}" "$(printf %s "$content" | tr -d '\n')"
  done
}

# Printed only when all could be read: half a Secret would replace a whole one.
manifests=$(
  object ConfigMap binaryData pawl-ca "$dir/certs/ca.pem"
  object Secret data pawl-silo "$dir/certs/silo/tls.crt" "$dir/certs/silo/tls.key" "$dir/certs/silo/sealing.key"
  object Secret data pawl-redis "$dir/password"
  object Secret data pawl-keys "$dir"/keys/*
)
printf '%s\n' "$manifests"
