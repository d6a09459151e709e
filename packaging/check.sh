#!/usr/bin/env bash
# Builds each package from a fresh clone of HEAD, and runs it outside the checkout. It takes minutes, so ./test leaves it out.
#
#   packaging/check.sh [source] [tool] [linux-x64] [linux-arm64] [container] [shells]      all by default
#
# It expects an x64 machine, with systemd-analyze for linux-x64, and zsh and fish for shells. With qemu-aarch64, and QEMU_LD_PREFIX
# naming a folder with arm64's libc6, libgcc-s1, libstdc++6 and libssl3, it runs the arm64 build too.
set -euo pipefail
(($#)) || set -- source tool linux-x64 linux-arm64 container shells

repository=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
readonly clone=$scratch/clone
git clone -q "file://$repository" "$clone"
version=$(sed -n 's|.*<Version>\(.*\)</Version>.*|\1|p' "$clone/Directory.Build.props")
mkdir "$scratch/elsewhere"
cd "$scratch/elsewhere"

fail() {
  echo "check: $*" >&2
  exit 1
}

# runs COMMAND...: with the clone out of reach, it knows its version and its schema, and its lab converges.
runs() {
  mv "$clone" "$clone.away"
  [[ $("$@" --version) == "$version"* ]] || fail "$* --version does not print $version."
  "$@" schema | cmp - "$clone.away/schema/pawl.schema.json"
  "$@" show --help >/dev/null
  "$@" lab >lab.txt
  grep -q full lab.txt || fail "$* lab shows no neighbor in state full."
  mv "$clone.away" "$clone"
}

# unpack RUNTIME MACHINE: ReadyToRun code is marked in the PE header, by the machine's number XOR 0x7B79 for Linux.
unpack() {
  mkdir "$scratch/$1"
  tar -C "$scratch/$1" -xzf "$("$clone/packaging/build.sh" "$1" | tail -1)"
  local library=$scratch/$1/pawl/Pawl.Protocol.dll
  (($(od -An -tu2 -j $(($(od -An -tu4 -j60 -N4 "$library") + 4)) -N2 "$library") == ($2 ^ 0x7B79))) || fail "$1 is not ReadyToRun."
  [[ -e $scratch/$1/pawl/libcoreclr.so ]] || fail "$1 is not self-contained."
}

check_source() {
  (cd "$clone" && dotnet publish src/Cli -c Release -o "$scratch/source" --disable-build-servers -v quiet)
  runs "$scratch/source/pawl"
}

check_tool() {
  "$clone/packaging/build.sh" tool
  NUGET_PACKAGES=$scratch/nuget dotnet tool install Pawl --tool-path "$scratch/tool" --source "$clone/artifacts/packages"
  runs "$scratch/tool/pawl"
}

check_linux-x64() {
  unpack linux-x64 0x8664
  [[ -x $scratch/linux-x64/pawl/pawl-dotnet ]] || fail "linux-x64 lacks its native part."
  runs env -i "$scratch/linux-x64/pawl/pawl"
  sed -i "s|/opt/pawl|$scratch/linux-x64/pawl|" "$scratch"/linux-x64/pawl/systemd/*.service
  local complaints
  complaints=$(systemd-analyze verify "$scratch"/linux-x64/pawl/systemd/*.service 2>&1) || complaints+=" It failed."
  [[ -z $complaints ]] || fail "A unit is not valid: $complaints"
}

check_linux-arm64() {
  unpack linux-arm64 0xAA64
  if [[ ${QEMU_LD_PREFIX:-} ]]; then runs qemu-aarch64 "$scratch/linux-arm64/pawl/pawl"; else echo "Built, and not run."; fi
}

# The build stage's own command, on this machine's SDK and without .git. No image is made.
check_container() {
  mkdir "$scratch/stage"
  git -C "$clone" archive HEAD | tar -xC "$scratch/stage"
  (cd "$scratch/stage" && TARGETARCH=amd64 sh -c "$(sed -n 's/^RUN dotnet /dotnet /p' Containerfile)")
  mv "$scratch/stage/out" "$scratch/image"
  rm -rf "$scratch/stage"
  runs env -i "$scratch/image/pawl"
}

check_shells() {
  [[ -e $scratch/source ]] || check_source
  "$scratch/source/pawl" completion fish >pawl.fish
  [[ $(fish --no-config -c 'source pawl.fish; complete -C "pawl show --json nei"') == neighbors ]] || fail "fish does not complete."

  # zsh completes only on a terminal.
  "$scratch/source/pawl" completion zsh >_pawl
  timeout 30 zsh -f <<'END' || fail "zsh does not complete."
zmodload zsh/zpty
zpty shell zsh -f
zpty -w shell 'fpath=($PWD $fpath); autoload compinit; compinit -uD; pawl() { echo "ran: $*" }'
zpty -w shell $'pawl sh\t--js\tnei\t'
zpty -r shell seen '*ran: show --json neighbors*'
END
}

for check; do
  declare -F "check_$check" >/dev/null || fail "There is no check '$check'."
  echo "== $check"
  "check_$check"
done
echo "$# passed, 0 failed"
