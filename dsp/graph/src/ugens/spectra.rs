//! SuperCollider's units for spectra.
//!
//! Those at `kr` do the work of a whole block at a time, so their costs are 64 times what they take.

use super::Class::Spectrum as family;

ugens! {
    /// Writes the spectrum of `in` to `buffer`, whose size is a power of two from 64 to 32768, each time that
    /// the share `hop` of a window has passed and `active` is above 0. It then gives the buffer's number, and
    /// otherwise −1. A `wintype` of 0 is a sine, 1 is Hann's and −1 is none. A `winsize` of 0 is the buffer's.
    FFT (
        buffer: Setting, in: Setting = 0, hop: Setting = 0.5, wintype: Setting = 0, active: Setting = 1,
        winsize: Setting = 0
    ) [kr] + Acts { costs 50_000 }
    "S.IFFT (S.FFT (S.LocalBuf 1024 1) (S.Saw S.freq) 0.5 0 1 0) 0 0";

    /// The sound of the spectra that `buffer` gives, which comes from `S.FFT` or a unit after that.
    IFFT (buffer: Setting, wintype: Setting = 0, winsize: Setting = 0) [ar kr] + Acts { costs 900 }
    "S.IFFT (S.FFT (S.LocalBuf 1024 1) (S.Saw S.freq) 0.25 1 1 0) 1 0";

    /// Moves each bin to its place × `stretch` + `shift`, or shares it between two places if `interp` is 1.
    PV_BinShift (buffer: Setting, stretch: Setting = 1, shift: Setting = 0, interp: Setting = 0)
    [kr] + Acts { costs 25_000 }
    "S.IFFT (S.PV_BinShift (S.FFT (S.LocalBuf 1024 1) (S.Saw S.freq) 0.5 0 1 0) 1.5 4 0) 0 0";

    /// The same as `S.PV_BinShift` for the magnitudes alone.
    PV_MagShift (buffer: Setting, stretch: Setting = 1, shift: Setting = 0)
    [kr] + Acts { costs 25_000 }
    "S.IFFT (S.PV_MagShift (S.FFT (S.LocalBuf 1024 1) (S.Saw S.freq) 0.5 0 1 0) 1.5 4) 0 0";

    /// Replaces the share `wipe` of the bins by others, up to `width` of the spectrum away. It chooses anew at
    /// each trigger of `trig`.
    PV_BinScramble (buffer: Setting, wipe: Setting = 0, width: Setting = 0.2, trig: Setting = 0)
    [kr] + Acts + Random { costs 25_000 }
    "S.IFFT (S.PV_BinScramble (S.FFT (S.LocalBuf 1024 1) (S.Saw S.freq) 0.5 0 1 0) 0.5 0.1 0) 0 0";

    /// Silences the share `wipe` of the bins from the bottom, or from the top if that is negative.
    PV_BrickWall (buffer: Setting, wipe: Setting = 0)
    [kr] + Acts { costs 25_000 }
    "S.IFFT (S.PV_BrickWall (S.FFT (S.LocalBuf 1024 1) (S.Saw S.freq) 0.5 0 1 0) (-0.9)) 0 0";

    /// Silences a random share `wipe` of the bins. It chooses anew at each trigger of `trig`.
    PV_RandComb (buffer: Setting, wipe: Setting = 0, trig: Setting = 0)
    [kr] + Acts + Random { costs 25_000 }
    "S.IFFT (S.PV_RandComb (S.FFT (S.LocalBuf 1024 1) (S.Saw S.freq) 0.5 0 1 0) 0.5 0) 0 0";

    /// Lets `numTeeth` evenly spaced bands through. `width` and `phase` are shares of their spacing.
    PV_RectComb (buffer: Setting, numTeeth: Setting = 0, phase: Setting = 0, width: Setting = 0.5)
    [kr] + Acts { costs 25_000 }
    "S.IFFT (S.PV_RectComb (S.FFT (S.LocalBuf 1024 1) (S.Saw S.freq) 0.5 0 1 0) 40 0 0.5) 0 0";

    /// Lets the bins through whose magnitudes reach `threshold`. A full sine has about a third of the size of
    /// the buffer.
    PV_MagAbove (buffer: Setting, threshold: Setting = 0)
    [kr] + Acts { costs 25_000 }
    "S.IFFT (S.PV_MagAbove (S.FFT (S.LocalBuf 1024 1) (S.Saw S.freq) 0.5 0 1 0) 10) 0 0";

    /// Lets the bins through whose magnitudes are at most `threshold`.
    PV_MagBelow (buffer: Setting, threshold: Setting = 0)
    [kr] + Acts { costs 25_000 }
    "S.IFFT (S.PV_MagBelow (S.FFT (S.LocalBuf 1024 1) (S.Saw S.freq) 0.5 0 1 0) 10) 0 0";

    /// Limits the magnitudes to `threshold`.
    PV_MagClip (buffer: Setting, threshold: Setting = 0)
    [kr] + Acts { costs 25_000 }
    "S.IFFT (S.PV_MagClip (S.FFT (S.LocalBuf 1024 1) (S.Saw S.freq) 0.5 0 1 0) 10) 0 0";

    /// Lets the bins through that reach `threshold` and both their neighbours.
    PV_LocalMax (buffer: Setting, threshold: Setting = 0)
    [kr] + Acts { costs 25_000 }
    "S.IFFT (S.PV_LocalMax (S.FFT (S.LocalBuf 1024 1) (S.Saw S.freq) 0.5 0 1 0) 2) 0 0";

    /// Holds the magnitudes while `freeze` is above 0.
    PV_MagFreeze (buffer: Setting, freeze: Setting = 0)
    [kr] + Acts { costs 25_000 }
    "S.IFFT (S.PV_MagFreeze (S.FFT (S.LocalBuf 1024 1) (S.Saw S.freq) 0.5 0 1 0) (S.Line (-1) 4 S.sustain 0)) 0 0";

    /// Gives each bin the mean magnitude of so many `bins` on either side.
    PV_MagSmear (buffer: Setting, bins: Setting = 0)
    [kr] + Acts { costs 25_000 }
    "S.IFFT (S.PV_MagSmear (S.FFT (S.LocalBuf 1024 1) (S.Saw S.freq) 0.5 0 1 0) 8) 0 0";

    /// Multiplies each bin by a random number from −1 to 1.
    PV_MagNoise (buffer: Setting)
    [kr] + Acts + Random { costs 25_000 }
    "S.IFFT (S.PV_MagNoise (S.FFT (S.LocalBuf 1024 1) (S.Saw S.freq) 0.5 0 1 0)) 0 0";

    /// Turns each bin by `shift` radians, or by that much more each time if `integrate` is 1.
    PV_PhaseShift (buffer: Setting, shift: Setting, integrate: Setting = 0)
    [kr] + Acts { costs 25_000 }
    "S.IFFT (S.PV_PhaseShift (S.FFT (S.LocalBuf 1024 1) (S.Saw S.freq) 0.5 0 1 0) 1.5 1) 0 0";

    /// Turns the share `trig` of the bins, from the bottom, by random angles. It chooses anew at each trigger.
    PV_Diffuser (buffer: Setting, trig: Setting = 0)
    [kr] + Acts + Random { costs 25_000 }
    "S.IFFT (S.PV_Diffuser (S.FFT (S.LocalBuf 1024 1) (S.Saw S.freq) 0.5 0 1 0) 1) 0 0";

    /// Bends the plane of each bin about the point (`areal`, `aimag`).
    PV_ConformalMap (buffer: Setting, areal: Setting = 0, aimag: Setting = 0)
    [kr] + Acts { costs 25_000 }
    "S.IFFT (S.PV_ConformalMap (S.FFT (S.LocalBuf 1024 1) (S.Saw S.freq) 0.5 0 1 0) 0.5 0.5) 0 0";

    /// Copies each spectrum of `bufferA` to the buffer `bufferB`, of the same size, and goes on with that.
    PV_Copy (bufferA: Setting, bufferB: Setting) [kr] + Acts { costs 25_000 }
    "S.IFFT (S.PV_Copy (S.FFT (S.LocalBuf 1024 1) (S.Saw S.freq) 0.5 0 1 0) (S.another 1 (S.LocalBuf 1024 1))) 0 0";

    /// Adds the spectra of `bufferB` to those of `bufferA`.
    PV_Add (bufferA: Setting, bufferB: Setting) [kr] + Acts { costs 25_000 }
    "let spectra k = S.FFT (S.another k (S.LocalBuf 1024 1)) (S.Saw (fromIntegral k * S.freq) / 1) 0.5 0 1 0 \
    in S.IFFT (S.PV_Add (spectra 1) (spectra 2)) 0 0";

    /// Multiplies the spectra of `bufferA` by those of `bufferB`.
    PV_Mul (bufferA: Setting, bufferB: Setting) [kr] + Acts { costs 25_000 }
    "let spectra k = S.FFT (S.another k (S.LocalBuf 1024 1)) (S.Saw (fromIntegral k * S.freq) / 8) 0.5 0 1 0 \
    in S.IFFT (S.PV_Mul (spectra 1) (spectra 2)) 0 0";

    /// The same as `S.PV_Mul` for the magnitudes alone.
    PV_MagMul (bufferA: Setting, bufferB: Setting) [kr] + Acts { costs 25_000 }
    "let spectra k = S.FFT (S.another k (S.LocalBuf 1024 1)) (S.Saw (fromIntegral k * S.freq) / 8) 0.5 0 1 0 \
    in S.IFFT (S.PV_MagMul (spectra 1) (spectra 2)) 0 0";
}
