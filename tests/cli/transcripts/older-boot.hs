-- The forms that boot files had up to Tidal 1.9, which several plug-ins still bring.
:set -fno-warn-orphans -XOverloadedStrings
:set prompt ""
import System.IO (hSetEncoding, stdout, utf8)
import Sound.Tidal.Context
hSetEncoding stdout utf8

rig <- startTidal (superdirtTarget {oPort = 57120, oLatency = 0.1}) (defaultConfig {cCtrlListen = False})

:{
let d1 = p 1 . (|< orbit 0)
    hush = streamHush rig
    p = streamReplace rig
    setcps = streamOnce rig . cps
:}

default (Pattern String, Integer, Double)
:set prompt "tidal> "
