//! `data`, `newtype`, `type` and `default`.

use crate::prompt::Prompt;
use crate::stage::Stage;

const TYPES: &str = r#"
data Part = Verse | Chorus | Bridge deriving (Eq, Ord, Show, Read, Enum, Bounded)

data Tree a = Leaf | Node (Tree a) !a (Tree a)
  deriving (Eq, Ord, Show)

data Section
  = Section { title :: String, bars, key :: Int }
  | Rest { bars :: Int }
  deriving Show

newtype Beats = Beats { count :: Int } deriving (Eq, Show)

type Fx = ControlPattern -> ControlPattern
type Table a = [Pair Part a]
type Pair a b = (a, b)

intro = Section { title = "intro", bars = 4, key = -2 }
"#;

fn prompt() -> Prompt {
    let mut prompt = Prompt::new();
    assert_eq!(prompt.does(TYPES), "");
    prompt
}

#[test]
fn declared_types_work_as_in_haskell() {
    let mut prompt = prompt();
    for (code, shown) in [
        ("[minBound .. maxBound] :: [Part]", "[Verse,Chorus,Bridge]"),
        ("[Chorus ..]", "[Chorus,Bridge]"),
        ("[Bridge, Chorus ..]", "[Bridge,Chorus,Verse]"),
        (
            "(succ Verse, fromEnum Bridge, toEnum 0 == Verse)",
            "(Chorus,2,True)",
        ),
        (
            "sort [Bridge, Verse, read \"Chorus\"]",
            "[Verse,Chorus,Bridge]",
        ),
        (
            "Node Leaf (-1 :: Int) (Node Leaf 2 Leaf)",
            "Node Leaf (-1) (Node Leaf 2 Leaf)",
        ),
        (
            "Leaf < Node Leaf 'a' Leaf && Node Leaf 'a' Leaf < Node Leaf 'b' Leaf",
            "True",
        ),
        (
            "intro { bars = 8 }",
            "Section {title = \"intro\", bars = 8, key = -2}",
        ),
        (
            "map (bars . \\it -> it { bars = 2 }) [intro, Rest 1]",
            "[2,2]",
        ),
        ("[k | Section { key = k } <- [Rest 1, intro]]", "[-2]"),
        ("[() | Rest {} <- [Rest 1, intro]]", "[()]"),
        (
            "intro { title = [] }",
            "Section {title = \"\", bars = 4, key = -2}",
        ),
        ("Just (Beats 3)", "Just (Beats {count = 3})"),
        (
            "case Chorus of { Verse -> 'v'; Chorus -> 'c'; _ -> '?' }",
            "'c'",
        ),
        ("lookup Chorus ([(Chorus, 'c')] :: Table Char)", "Just 'c'"),
        (
            "Map.keys (Map.fromList [(Bridge, 1), (Verse, 2)])",
            "[Verse,Bridge]",
        ),
        ("d1 $ (rev :: Fx) $ s \"a b\"", "1: b@0 a@0"),
        (
            "d1 $ s (show <$> fastFromList [Verse ..])",
            "1: Verse@0 Chorus@0 Bridge@0",
        ),
    ] {
        assert_eq!(prompt.does(code), shown, "{code}");
    }
}

#[test]
fn mistakes_in_and_with_them_are_named() {
    let mut prompt = prompt();
    for (code, message) in [
        ("succ Bridge", "this goes past the last value of its kind"),
        (
            "title (Rest 1)",
            "this value is a `Rest`, which has no field `title`",
        ),
        (
            "Rest { title = \"a\" }",
            "`Rest` has no field called `title`",
        ),
        ("Section { bars = 1 }", "the field `title` is missing"),
        ("type A = [A]", "the synonym `A` stands for itself"),
        (
            "data A = A b",
            "the type variable `b` is not left of the `=`",
        ),
        ("data A = B | B", "`B` is defined twice in one group"),
        ("data A = A Nothing", "there is no type called `Nothing`"),
        (
            "data A = A Int deriving Enum",
            "`Enum` can be derived only if no constructor has fields",
        ),
        ("Leaf :: Tree", "`Tree` takes 1 type, not 0"),
    ] {
        assert_eq!(prompt.error(code), message, "{code}");
    }
    let many = Vec::from_iter((0..2000).map(|rank| format!("C{rank}"))).join(" | ");
    assert_eq!(
        prompt.error(&format!("data A = {many}")),
        "this type is too large"
    );
    assert!(prompt.error("intro == intro").contains("`Section`"));
    prompt.does("old = Verse");
    prompt.does("data Part = Verse deriving Eq");
    assert!(prompt.error("old == Verse").contains("of another kind"));
}

#[test]
fn a_stream_follows_an_edit_to_a_type_that_it_uses() {
    let piece = |parts| {
        format!(
            "d1 $ s (show <$> fastFromList ([minBound ..] :: [Part]))\n\ndata Part = {parts} deriving (Show, Enum, Bounded)"
        )
    };
    let mut stage = Stage::load(&piece("A | B"));
    assert_eq!(stage.playing(), "1: A B");
    assert_eq!(stage.save(&piece("A | B | C")).playing(), "1: A B C");
    stage.save(&piece("A | | C"));
    assert_eq!(
        (stage.playing(), stage.errors()),
        ("1: A B C".into(), vec![3])
    );
}

#[test]
fn a_default_decides_the_type_of_a_number_below_it() {
    let mut prompt = Prompt::new();
    assert_eq!(prompt.does("show 4"), "\"4 % 1\"");
    prompt.does("default (Pattern String, Integer, Double)");
    assert_eq!(prompt.does("(show 4, 1 / 2)"), "(\"4\",0.5)");
    let play = "d1 $ s (pure (show 4))";
    let mut stage = Stage::load(&format!("{play}\n\ndefault (Integer)"));
    assert_eq!(stage.playing(), "1: 4 % 1");
    assert_eq!(
        stage
            .save(&format!("default (Integer)\n\n{play}"))
            .playing(),
        "1: 4"
    );
}
