#!/bin/sh
# An evaluator in plain shell: each wave should have 5 more enemies than the last, from 5 up.
while read -r request; do
  id=${request#*\"id\":}
  waves=${request#*\"genome\":\[}
  waves=${waves%%]*},
  wanted=0 error=0
  while [ -n "$waves" ]; do
    wanted=$((wanted + 5))
    miss=$((${waves%%,*} - wanted))
    error=$((error + miss * miss))
    waves=${waves#*,}
  done
  echo "{\"id\": ${id%%,*}, \"fitness\": $((-error))}"
done
