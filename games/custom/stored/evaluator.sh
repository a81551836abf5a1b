#!/bin/sh
# Scores any genome for any search, by a checksum of its text.
while read -r request; do
  id=${request#*\"id\":}
  genome=${request#*\"genome\":}
  sum=$(echo "${genome%%,\"params\"*}" | cksum)
  sum=${sum%% *}
  pair="[$((sum % 89)), $((sum % 97))]"
  echo "{\"id\": ${id%%,*}, \"fitness\": $((sum % 1000)), \"violation\": $((sum % 5 / 4)), \"objectives\": $pair, \"descriptors\": $pair}"
done
