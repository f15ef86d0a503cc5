#!/bin/sh
# One board cannot wake any drive that sleeps, so it gets no APST.
# dmi: board=LXKT-ZXEG-N6
set -e
drowse expect apst is off
drowse ctl advance 1min
drowse expect power-state is 0
