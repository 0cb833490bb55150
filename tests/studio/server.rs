//! A studio of the test's own, and plain HTTP to it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use serde_json::{Value, json};

pub const ROOM: &str = r#"{"units": "mm", "boundary": [[0, 0], [3000, 0], [3000, 2000], [0, 2000]],
    "obstacles": [{"name": "box", "rect": [1200, 0, 600, 1200]}]}"#;

pub struct Server {
    pub child: Child,
    pub host: String,
    pub token: String,
}

impl Server {
    pub fn start(args: &[&str]) -> Self {
        let mut command = crate::common::command();
        command.args(["studio", "--no-open", "--quiet", "--listen", "127.0.0.1:0"]).args(args);
        Self::of(command)
    }

    pub fn of(mut command: Command) -> Self {
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
        let address = line.trim().strip_prefix("http://").expect("the first line is the address");
        let (host, token) = address.split_once("/?token=").unwrap();
        Self { child, host: host.to_owned(), token: token.to_owned() }
    }

    /// Sends a request as given, and returns its status and the whole response.
    pub fn raw(&self, head: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
        let head = head.replace("HOST", &self.host).replace("TOKEN", &self.token);
        write!(stream, "{}\r\nConnection: close\r\n\r\n{body}", head.replace('\n', "\r\n"))
            .unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        (response[9..12].parse().unwrap(), response)
    }

    pub fn call(&self, name: &str, request: Value, file: &str) -> (u16, Value) {
        let body = format!("{request}\n{file}");
        let length = body.len();
        let head = format!(
            "POST /api/{name} HTTP/1.1\nHost: HOST\nX-Token: TOKEN\nContent-Length: {length}"
        );
        let (code, response) = self.raw(&head, &body);
        (code, serde_json::from_str(response.split_once("\r\n\r\n").unwrap().1).unwrap())
    }

    pub fn ok(&self, name: &str, request: Value, file: &str) -> Value {
        let (code, answer) = self.call(name, request, file);
        assert_eq!(code, 200, "{name}: {answer}");
        answer
    }

    pub fn open(&self, map: &str) -> Value {
        self.ok("room", json!({"robot": "version = 1"}), map)["room"].clone()
    }

    pub fn plan(&self, room: &Value) -> Value {
        self.ok("plan", json!({"room": room, "start": [400, 400], "stops": [[2600, 400]]}), "")
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
