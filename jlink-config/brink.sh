#!/bin/sh
# Starts Brink on Linux. BRINK_OPTIONS adds options for the JVM, such as -Xmx4g.
lib=$(dirname "$(dirname "$(readlink -f "$0")")")/lib

# Java cannot read names beyond ASCII under the C locale, or under one that is not installed.
case "$(locale charmap 2>/dev/null)" in
  ANSI_X3.4-1968 | "") export LC_ALL=C.UTF-8 ;;
esac

jit=
case "$1" in
  # These end before the optimising compiler could pay for itself.
  list | predict) cache=commands jit=-XX:TieredStopAtLevel=1 ;;
  run | invade | check | map | fit | -*) cache=commands ;;
  *) cache=window ;;
esac

# A cache fits only the class path that it was made with, in that order.
jars=
while read -r jar; do
  jars=${jars:+$jars:}$lib/app/$jar
done <"$lib/app/class-path"

# Clusters often limit the address space. What Java and malloc reserve by default would use up several gigabytes of it.
lean=
# shellcheck disable=SC3045
if [ "$(ulimit -v)$(ulimit -d)" != unlimitedunlimited ]; then
  lean=-XX:CompressedClassSpaceSize=128m
  export MALLOC_ARENA_MAX="${MALLOC_ARENA_MAX:-2}"
fi

# The cache only speeds the start; where it does not fit, it is passed over in silence.
java() {
  # shellcheck disable=SC2086
  exec "$lib/runtime/bin/java" "@$lib/app/jvm.options" "-XX:AOTCache=$lib/app/$cache.aot" -Xlog:disable \
    $jit $lean $BRINK_OPTIONS -cp "$jars" "$@"
}

# A JVM that cannot start exits 1, which to Brink's callers means a contradiction. Staying to translate the status would
# put this shell between them and Java's signals, so the JVM is tried first: where the user's options or limits could
# stop it, and always for the command whose 1 has that meaning.
options=$BRINK_OPTIONS$JAVA_TOOL_OPTIONS$JDK_JAVA_OPTIONS$_JAVA_OPTIONS
if [ -n "$options$lean" ] || [ "$1" = check ]; then
  if ! complaint=$(java --dry-run brink.Main 2>&1); then
    printf '%s\n' "$complaint" >&2
    if [ -n "$options" ]; then
      echo "brink: Java cannot start; see BRINK_OPTIONS, JAVA_TOOL_OPTIONS, JDK_JAVA_OPTIONS and _JAVA_OPTIONS" >&2
      exit 2
    fi
    echo "brink: Java cannot start; memory may be limited (see ulimit -a), or the installation damaged" >&2
    exit 3
  fi
fi

java brink.Main "$@"
