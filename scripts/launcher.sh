#!/bin/sh
# karate: this script, followed by the program and the Deno that runs it. Both unpack once, into a private cache.
cache=${KARATE_CACHE_DIR:-${XDG_CACHE_HOME:-${HOME:-/nonexistent}/.cache}/karate}

unpack() { # name, first byte, bytes
  [ -d "$cache/$1" ] && return
  draft=$(mktemp -d "$cache/unpacking.XXXXXX") || return
  mkdir "$draft/$1" && tail -c +"$2" "$0" | head -c "$3" | tar -xzmof - -C "$draft/$1" &&
    { mv "$draft/$1" "$cache/" 2>/dev/null || [ -d "$cache/$1" ]; }
  status=$?
  rm -rf "$draft"
  return $status
}

if ! { [ -O "$cache" ] && [ -d "$cache/@APP@" ] && [ -d "$cache/@RUNTIME@" ]; }; then
  (umask 077 && mkdir -p "$cache") 2>/dev/null
  if ! { [ -O "$cache" ] && [ -w "$cache" ]; }; then
    cache=${TMPDIR:-/tmp}/karate-$(id -u)
    mkdir -m 700 "$cache" 2>/dev/null
  fi
  # Anyone else who could write here could choose the code that we run.
  [ -O "$cache" ] && [ ! -L "$cache" ] && unpack @APP@ @APP_START@ @APP_SIZE@ && unpack @RUNTIME@ @RUNTIME_START@ @RUNTIME_SIZE@ || {
    echo "karate: cannot unpack into $cache; set KARATE_CACHE_DIR to a folder of your own" >&2
    exit 2
  }
fi

# No permission covers Deno's own downloads, which a script could ask for with import("npm:…").
# V8's cache would keep a kilobyte for each expression ever compiled, and an outline can make millions.
# Its young generation would grow to 100 MB a thread, for no gain in speed.
DENO_NO_UPDATE_CHECK=1 exec "$cache/@RUNTIME@/deno" run --allow-all --no-prompt --quiet --cached-only \
  --v8-flags=--no-compilation-cache,--max-semi-space-size=4 --config "$cache/@APP@/deno.json" "$cache/@APP@/cli.js" "$@"
