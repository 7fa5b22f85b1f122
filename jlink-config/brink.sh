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
  run | invade | check | map | -*) cache=commands ;;
  *) cache=window ;;
esac

# A cache fits only the class path that it was made with, in that order.
jars=
while read -r jar; do
  jars=${jars:+$jars:}$lib/app/$jar
done <"$lib/app/class-path"

# The cache only speeds the start; where it does not fit, it is passed over in silence.
# shellcheck disable=SC2086
exec "$lib/runtime/bin/java" "@$lib/app/jvm.options" "-XX:AOTCache=$lib/app/$cache.aot" -Xlog:disable \
  $jit $BRINK_OPTIONS -cp "$jars" brink.Main "$@"
