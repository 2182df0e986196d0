//! An editor that speaks to the language server.

use std::io::BufReader;
use std::process::{Child, ChildStdin, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::studio::{PROGRAM, Studio};

const PATIENCE: Duration = Duration::from_secs(60);

pub(crate) struct Editor {
    server: Child,
    input: ChildStdin,
    output: Receiver<Message>,
    /// What has come while something else was waited for.
    told: Vec<Notification>,
    pub(crate) uri: String,
    pub(crate) version: i32,
    asked: i32,
}

impl Editor {
    /// Opens `code` as `set é.tidal`, which is not on the disk. A `¦` in later text marks the cursor.
    pub(crate) fn open(studio: &Studio, code: &str) -> Self {
        let mut command = studio.command(PROGRAM);
        let mut server = (command
            .arg("lsp")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped()))
        .spawn()
        .unwrap();
        let (sender, output) = mpsc::channel();
        let mut pipe = BufReader::new(server.stdout.take().unwrap());
        thread::spawn(move || {
            while let Ok(Some(message)) = Message::read(&mut pipe)
                && sender.send(message).is_ok()
            {}
        });
        let folder = studio.path("").to_string_lossy().replace('\\', "/");
        let mut editor = Self {
            input: server.stdin.take().unwrap(),
            server,
            output,
            told: Vec::new(),
            uri: format!("file:///{}/set%20%C3%A9.tidal", folder.trim_matches('/')),
            version: 1,
            asked: 0,
        };
        editor
            .ask(
                "initialize",
                json!({ "capabilities": {}, "initializationOptions": { "status": true } }),
            )
            .unwrap();
        editor.tell("initialized", json!({}));
        let text = json!({ "uri": editor.uri, "languageId": "tidal", "version": 1, "text": code });
        editor.tell("textDocument/didOpen", json!({ "textDocument": text }));
        editor
    }

    pub(crate) fn tell(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.into(), params))
            .write(&mut self.input)
            .unwrap();
    }

    /// Gives the result, or the code of the error.
    pub(crate) fn ask(&mut self, method: &str, params: Value) -> Result<Value, i32> {
        self.asked += 1;
        Message::from(Request::new(self.asked.into(), method.into(), params))
            .write(&mut self.input)
            .unwrap();
        loop {
            match self.output.recv_timeout(PATIENCE).unwrap() {
                Message::Response(response) => {
                    return response.response_result.map_err(|it| it.code);
                }
                Message::Notification(told) => self.told.push(told),
                Message::Request(request) => panic!("{request:?}"),
            }
        }
    }

    #[track_caller]
    pub(crate) fn wait_for(&mut self, method: &str, fits: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(at) = self
                .told
                .iter()
                .position(|it| it.method == method && fits(&it.params))
            {
                return self.told.remove(at).params;
            }
            match self.output.recv_timeout(PATIENCE) {
                Ok(Message::Notification(told)) => self.told.push(told),
                other => panic!("{other:?} in place of {method}, after {:?}", self.told),
            }
        }
    }

    pub(crate) fn change(&mut self, version: i32, changes: Value) {
        self.version = self.version.max(version);
        let text = json!({ "uri": self.uri, "version": version });
        self.tell(
            "textDocument/didChange",
            json!({ "textDocument": text, "contentChanges": changes }),
        );
    }

    /// Replaces the whole text, and gives the place of the cursor.
    pub(crate) fn type_in(&mut self, code: &str) -> Value {
        self.change(self.version + 1, json!([{ "text": code.replace('¦', "") }]));
        let before = code.split('¦').next().unwrap();
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        json!({ "line": before.matches('\n').count(), "character": character })
    }

    /// The answer to `textDocument/METHOD` at the cursor in `code`.
    pub(crate) fn at(&mut self, method: &str, code: &str) -> Value {
        let position = self.type_in(code);
        let params = json!({
            "textDocument": { "uri": self.uri },
            "position": position,
            "range": { "start": position, "end": position },
            "context": if method == "codeAction" { json!({ "diagnostics": [] }) } else { Value::Null },
        });
        self.ask(&format!("textDocument/{method}"), params).unwrap()
    }

    /// The first list for the present version that has so many.
    #[track_caller]
    pub(crate) fn diagnostics(&mut self, count: usize) -> Vec<Value> {
        let version = self.version;
        let fits = |it: &Value| {
            it["version"] == version && it["diagnostics"].as_array().unwrap().len() == count
        };
        serde_json::from_value(
            self.wait_for("textDocument/publishDiagnostics", fits)["diagnostics"].take(),
        )
        .unwrap()
    }

    pub(crate) fn command(&mut self, name: &str, first: u32) {
        let arguments = json!([{ "uri": self.uri, "first": first, "stream": "1" }]);
        let params = json!({ "command": format!("tidal-synth.{name}"), "arguments": arguments });
        assert_eq!(
            self.ask("workspace/executeCommand", params),
            Ok(Value::Null)
        );
    }

    pub(crate) fn quit(&mut self) -> Option<i32> {
        self.ask("shutdown", Value::Null).unwrap();
        self.tell("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

/// A range as `line:character-line:character`.
pub(crate) fn place(range: &Value) -> String {
    let [start, end] =
        ["start", "end"].map(|it| format!("{}:{}", range[it]["line"], range[it]["character"]));
    format!("{start}-{end}")
}

/// One field of each of a list.
pub(crate) fn each<'a>(list: &'a Value, pointer: &str) -> Vec<&'a str> {
    (list.as_array().unwrap().iter())
        .map(|it| it.pointer(pointer).unwrap().as_str().unwrap())
        .collect()
}
