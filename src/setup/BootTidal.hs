-- Editors run this file when they start tidal-synth in place of GHCi.
-- Tidal's functions and d1 to d16 are built in. Add your own definitions at the end:
-- `tidal-synth setup` leaves this file alone once you have changed it.

:set prompt-cont ""

import Sound.Tidal.Boot

-- Pulsar, and some plug-ins for Neovim, highlight the steps that are reported to this port.
let editorTarget = superdirtTarget {oName = "editor", oPort = 6013, oBusPort = Nothing, oLatency = 0}

-- Opens the sound card, and listens for controllers on port 6010.
tidalInst <- mkTidalWith ((editorTarget, [OSCContext "/editor/highlights"]) : mkOscMap) defaultConfig

instance Tidally where tidal = tidalInst
