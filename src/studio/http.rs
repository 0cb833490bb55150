//! One connection: HTTP/1.1 with stated lengths, parsed by `httparse`.
//!
//! A request is judged by its head, before any of its body is read.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use serde::Serialize;

use super::failure::Failure;

const MAX_HEAD_BYTES: u64 = 64 << 10;
const MAX_HEADERS: usize = 100;
const IDLE_TIME: Duration = Duration::from_secs(60);
/// How often a computation's connection is checked for a page that has hung up.
const WATCH_TIME: Duration = Duration::from_millis(50);
/// As much as the main thread has, on which the command line runs the same readers.
const STACK_BYTES: usize = 8 << 20;

/// The page loads nothing from outside, runs no inline script and cannot be framed.
const POLICY: &str = "Content-Security-Policy: default-src 'none'; script-src 'self'; \
    style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; \
    frame-ancestors 'none'\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\n\
    Cross-Origin-Opener-Policy: same-origin\r\n\
    Referrer-Policy: same-origin\r\n\
    X-Content-Type-Options: nosniff\r\n\
    Cache-Control: no-store\r\n";

pub(super) struct Head {
    pub method: String,
    /// Without its query.
    pub path: String,
    headers: Vec<(String, String)>,
}

impl Head {
    /// Every value of the header `name`.
    pub fn all(&self, name: &str) -> impl Iterator<Item = &str> {
        let named = self.headers.iter().filter(move |(key, _)| key.eq_ignore_ascii_case(name));
        named.map(|(_, value)| value.as_str())
    }

    fn body_length(&self, limit: u64) -> Result<u64, Failure> {
        let lengths: Vec<_> = self.all("content-length").map(str::parse::<u64>).collect();
        match lengths[..] {
            _ if self.all("transfer-encoding").next().is_some() => {
                Err(Failure::malformed(411, "a request must state its length"))
            }
            [] => Ok(0),
            [Ok(length)] if length <= limit => Ok(length),
            [Ok(_)] => {
                let message = format!("the request is larger than the limit of {limit} bytes");
                Err(Failure::new(
                    413,
                    "error",
                    message,
                    "use the command line for a map this large",
                ))
            }
            _ => Err(Failure::malformed(400, "the request's length cannot be read")),
        }
    }
}

pub(super) struct Response {
    pub code: u16,
    pub content_type: &'static str,
    pub body: Cow<'static, [u8]>,
}

impl Response {
    pub fn json(code: u16, answer: &impl Serialize) -> Self {
        let body = serde_json::to_vec(answer).expect("every key of an answer is a string");
        Self { code, content_type: "application/json", body: body.into() }
    }

    fn send(&self, mut stream: &TcpStream, with_body: bool, last: bool) -> io::Result<()> {
        let Self { code, content_type, body } = self;
        let reason = match code {
            200 => "OK",
            403 => "Forbidden",
            404 => "Not Found",
            _ => "Refused",
        };
        let connection = if last { "close" } else { "keep-alive" };
        let head = format!(
            "HTTP/1.1 {code} {reason}\r\nContent-Type: {content_type}\r\nContent-Length: {}\r\n\
             Connection: {connection}\r\n{POLICY}\r\n",
            body.len()
        );
        stream.write_all(head.as_bytes())?;
        stream.write_all(if with_body { body } else { &[] })
    }
}

impl From<Failure> for Response {
    fn from(failure: Failure) -> Self {
        Self::json(failure.code, &failure)
    }
}

pub(super) trait Handler: Sync {
    /// Refuses a request, or says how many bytes of body it may have.
    fn admit(&self, head: &Head) -> Result<u64, Failure>;

    /// `cancel` is set if the other end hangs up meanwhile.
    fn respond(&self, head: &Head, body: &[u8], cancel: &AtomicBool) -> Response;
}

/// Answers requests until the other end leaves or one is refused.
pub(super) fn serve(stream: &TcpStream, handler: &impl Handler) -> io::Result<()> {
    stream.set_nodelay(true)?;
    stream.set_read_timeout(Some(IDLE_TIME))?;
    stream.set_write_timeout(Some(IDLE_TIME))?;
    let mut reader = BufReader::new(stream);
    while !reader.fill_buf()?.is_empty() {
        let admitted = read_head(&mut reader).and_then(|head| {
            let length = head.body_length(handler.admit(&head)?)?;
            Ok((head, length))
        });
        let (head, length) = match admitted {
            Ok(admitted) => admitted,
            Err(failure) => return refuse(stream, failure),
        };
        let mut body = Vec::new();
        if reader.by_ref().take(length).read_to_end(&mut body)? as u64 != length {
            return refuse(stream, Failure::malformed(400, "the request was cut short"));
        }
        let last = head.all("connection").any(|value| value.eq_ignore_ascii_case("close"));
        let response = watching(stream, |cancel| handler.respond(&head, &body, cancel))?;
        response.send(stream, head.method != "HEAD", last)?;
        if last {
            break;
        }
    }
    Ok(())
}

fn read_head(reader: &mut impl BufRead) -> Result<Head, Failure> {
    let unreadable = || Failure::malformed(400, "this is not an HTTP request");
    let (mut bytes, mut limited) = (Vec::new(), reader.take(MAX_HEAD_BYTES));
    while !bytes.ends_with(b"\n\r\n") && !bytes.ends_with(b"\n\n") {
        match limited.read_until(b'\n', &mut bytes) {
            Ok(1..) => {}
            _ if limited.limit() == 0 => {
                return Err(Failure::malformed(431, "the request's headers are too large"));
            }
            _ => return Err(unreadable()),
        }
    }
    let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
    let mut request = httparse::Request::new(&mut headers);
    let complete = request.parse(&bytes).is_ok_and(|status| status.is_complete());
    let (method, target) =
        request.method.zip(request.path).filter(|_| complete).ok_or_else(unreadable)?;
    let owned = |header: &httparse::Header| {
        (header.name.to_owned(), String::from_utf8_lossy(header.value).into_owned())
    };
    let mut headers: Vec<_> = request.headers.iter().map(owned).collect();
    if request.version == Some(0) {
        headers.push(("connection".to_owned(), "close".to_owned()));
    }
    let path = target.split('?').next().unwrap_or_default().to_owned();
    Ok(Head { method: method.to_owned(), path, headers })
}

/// Sends a refusal and ends the connection.
fn refuse(stream: &TcpStream, failure: Failure) -> io::Result<()> {
    Response::from(failure).send(stream, true, true)?;
    stream.shutdown(Shutdown::Write)?;
    // Closing with unread bytes resets the connection, and the refusal would be lost.
    stream.set_read_timeout(Some(Duration::from_secs(1)))?;
    io::copy(&mut stream.take(1 << 28), &mut io::sink()).map(drop)
}

/// Runs `work` beside a watch on the connection: the page cancels by hanging up.
fn watching(
    stream: &TcpStream,
    work: impl FnOnce(&AtomicBool) -> Response + Send,
) -> io::Result<Response> {
    let cancel = &AtomicBool::new(false);
    let (working, done) = mpsc::channel::<()>();
    thread::scope(|scope| {
        let worker =
            thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
                let _until_it_ends = working;
                work(cancel)
            })?;
        while done.recv_timeout(WATCH_TIME) == Err(RecvTimeoutError::Timeout) {
            if has_hung_up(stream)? {
                cancel.store(true, Ordering::Relaxed);
            }
        }
        Ok(worker.join().unwrap_or_else(|_| {
            let help = "the terminal has the details; please report them with the map";
            Failure::new(500, "error", "nxtpath failed at this request", help).into()
        }))
    })
}

fn has_hung_up(stream: &TcpStream) -> io::Result<bool> {
    stream.set_nonblocking(true)?;
    let peeked = stream.peek(&mut [0]);
    stream.set_nonblocking(false)?;
    Ok(peeked.map_or_else(|error| error.kind() != io::ErrorKind::WouldBlock, |bytes| bytes == 0))
}

#[cfg(test)]
mod tests {
    use std::net::TcpListener;
    use std::time::Instant;

    use super::*;

    #[test]
    fn hanging_up_cancels_the_work() {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let page = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
        let (stream, _) = listener.accept().unwrap();
        let response = watching(&stream, move |cancel| {
            thread::sleep(3 * WATCH_TIME);
            let too_soon = cancel.load(Ordering::Relaxed);
            drop(page);
            let patience = Instant::now() + Duration::from_secs(30);
            while !cancel.load(Ordering::Relaxed) && Instant::now() < patience {
                thread::sleep(WATCH_TIME);
            }
            Response::json(200, &[too_soon, cancel.load(Ordering::Relaxed)])
        });
        assert_eq!(&*response.unwrap().body, b"[false,true]");
    }

    #[test]
    fn no_damaged_head_panics() {
        let sound = b"POST /api/plan?x HTTP/1.1\r\nHost: localhost:1\r\nContent-Length: 2\r\n\r\n";
        assert_eq!(read_head(&mut &sound[..]).unwrap().path, "/api/plan");
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let mut bytes = sound.to_vec();
            bytes[random.usize(..sound.len())] = random.u8(..);
            bytes.truncate(random.usize(..2 * sound.len()));
            let length = read_head(&mut &bytes[..]).and_then(|head| head.body_length(5));
            assert!(length.map_or_else(|failure| failure.code >= 400, |length| length <= 5));
        }
    }
}
