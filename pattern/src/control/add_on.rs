//! The controls of mi-UGens, an add-on to SuperDirt that Tidal's manual describes.
//!
//! The engine has none of it. Its names are known so that a stream which uses them still plays.

use super::ControlKind;

/// One synth or effect of the add-on.
#[derive(Debug)]
pub struct AddOn {
    /// What the add-on calls it.
    pub name: &'static str,
    /// What kind of thing it is.
    pub what: &'static str,
    /// Its controls, by the numbers that they take. One that several synths share is under the first.
    decimal: &'static [&'static str],
    whole: &'static [&'static str],
}

static PARTS: &[AddOn] = &[
    AddOn {
        name: "braids",
        what: "synth",
        decimal: &["timbre", "color"],
        whole: &["model"],
    },
    AddOn {
        name: "plaits",
        what: "synth",
        decimal: &["harm", "morph", "level", "lpgdecay", "lpgcolour"],
        whole: &["engine", "mode"],
    },
    AddOn {
        name: "tides",
        what: "synth",
        decimal: &["tidesshape", "tidessmooth", "slope", "shift"],
        whole: &[],
    },
    AddOn {
        name: "clouds",
        what: "granular effect",
        decimal: &[
            "cloudspitch",
            "cloudspos",
            "cloudssize",
            "cloudsdens",
            "cloudstex",
            "cloudswet",
            "cloudsgain",
            "cloudsspread",
            "cloudsrvb",
            "cloudsfb",
            "cloudslofi",
        ],
        whole: &["cloudsfreeze", "cloudsmode"],
    },
    AddOn {
        name: "elements",
        what: "resonator",
        decimal: &[
            "elementspitch",
            "elementsstrength",
            "elementscontour",
            "elementsbowlevel",
            "elementsblowlevel",
            "elementsstrikelevel",
            "elementsflow",
            "elementsmallet",
            "elementsbowtimb",
            "elementsblowtimb",
            "elementsstriketimb",
            "elementsgeom",
            "elementsbright",
            "elementsdamp",
            "elementspos",
            "elementsspace",
        ],
        whole: &["elementsmodel", "elementseasteregg"],
    },
    AddOn {
        name: "mu",
        what: "distortion",
        decimal: &["mu"],
        whole: &[],
    },
    AddOn {
        name: "rings",
        what: "resonator",
        decimal: &[
            "ringsfreq",
            "ringsstruct",
            "ringsbright",
            "ringsdamp",
            "ringspos",
            "ringsmodel",
        ],
        whole: &["ringspoly", "ringsinternal", "ringseasteregg"],
    },
    AddOn {
        name: "ripples",
        what: "filter",
        decimal: &["ripplescf", "ripplesreson", "ripplesdrive"],
        whole: &[],
    },
    AddOn {
        name: "verb",
        what: "reverb",
        decimal: &[
            "verbgain", "verbwet", "verbtime", "verbdamp", "verbhp", "verbdiff",
        ],
        whole: &["verbfreeze"],
    },
    AddOn {
        name: "warps",
        what: "modulator",
        decimal: &["warpstimb", "warpsfreq", "warpsvgain"],
        whole: &["warpsalgo", "warpsosc", "warpseasteregg"],
    },
];

impl AddOn {
    /// Every synth and effect that has controls.
    pub fn all() -> &'static [Self] {
        PARTS
    }

    /// The part that has this control, and what the control takes.
    pub fn with_control(name: &str) -> Option<(&'static Self, ControlKind)> {
        PARTS.iter().find_map(|part| {
            let (_, kind) = part.controls().find(|&(own, _)| own == name)?;
            Some((part, kind))
        })
    }

    /// The name of each of its controls, and what that takes.
    pub fn controls(&self) -> impl Iterator<Item = (&'static str, ControlKind)> + use<> {
        let decimal = self.decimal.iter().map(|&name| (name, ControlKind::Float));
        decimal.chain(self.whole.iter().map(|&name| (name, ControlKind::Int)))
    }
}
