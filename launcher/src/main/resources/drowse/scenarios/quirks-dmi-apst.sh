#!/bin/sh
# Two Samsung drives get less APST, or none, only in the machines where they are known to fail.
# dmi: vendor=Dell Inc.,product=XPS 15 9550,board-vendor=ASUSTeK COMPUTER INC.,board=PRIME B350M-A
set -e
light=PS0:PS3:100ms,PS1:PS3:100ms,PS2:PS3:100ms
while read -r id table; do
  drowse ctl set pci-id "$id"
  drowse rescan
  drowse check "the APST table of $id" "$(drowse ctl get apst-table)" is "$table"
done <<END
144d:a802 $light
144d:a804 none
144d:a80a $light,PS3:PS4:2000ms
END
