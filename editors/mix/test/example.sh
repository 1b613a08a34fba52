#!/usr/bin/env bash
# Formats, tests and releases a copy of the example, with the package that `make install` put
# under the prefix $1. Then it sees a key error stop the build.
set -euo pipefail

export MAPLS=$1/bin/mapls
unset MIX_ENV MIX_BUILD_ROOT MIX_BUILD_PATH
# The example's mix.exs finds the package in the folder above its own.
example=$1/share/mapls/mix/example
mkdir "$example"
tar -C "$(dirname "$0")/../example" --exclude=./_build -cf - . | tar -C "$example" -xf -
cd "$example"

fail() {
  echo "FAILED: $1" >&2
  exit 1
}

MIX_ENV="test" mix "do" format --check-formatted + compile --warnings-as-errors + test
MIX_ENV=prod mix release --quiet

release=_build/prod/rel/depot
[[ -z $(find "$release" -iname '*mapls*') ]] || fail "the release holds a part of mapls"
answer=$(env -u MAPLS RELEASE_DISTRIBUTION=none "$release/bin/depot" eval '
  {:ok, _} = Application.ensure_all_started(:depot)
  IO.write(Depot.handle(~s({"action": "stock", "sku": "PEN-1"})))')
[[ $answer == *'there is no product PEN-1'* ]] || fail "the release answered $answer"

cat >lib/slip.exm <<'EXM'
defmodule Slip do
  def who :: (Depot.Order.t -> binary)
  def who(order), do: order.custmer
end
EXM
! output=$(MIX_ENV=prod mix compile 2>&1) || fail "a key error did not stop the build"
[[ $output == *'error[key-missing]'*'did you mean :customer?'*'lib/slip.exm:3:'* ]] || fail "the build said: $output"
echo "The release runs, and a key error stops the build."
