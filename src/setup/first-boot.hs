-- Editors run this file when they start tidal-synth in place of GHCi.
-- Tidal's functions and d1 to d16 are built in. Add your own definitions at the end:
-- `tidal-synth setup` never replaces this file.

:set prompt-cont ""

import Sound.Tidal.Boot

-- Opens the sound card, and listens for controllers on port 6010.
tidalInst <- mkTidal

instance Tidally where tidal = tidalInst
