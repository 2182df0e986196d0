//! The socket of a running program. Each client has a thread, so one that hangs holds up nobody.

use std::collections::VecDeque;
use std::path::{self, Path, PathBuf};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;
use std::{env, fs, io, process, thread};

use super::{Job, folder, status};
use crate::protocol::{About, Ask, Line, UnixListener};
use crate::stage::{Audience, DRAWING_STACK_BYTES};
use crate::{failure, terminal};

/// The most clients that have yet to ask. For a new one, the oldest is dropped.
const MAX_SILENT: usize = 16;
/// The most that are being served.
const MAX_SERVED: usize = 64;
/// The longest wait for a client to take an answer.
const PATIENCE: Duration = Duration::from_secs(5);
/// Another program that ends may remove the folder, so making the socket is tried this often.
const TRIES: usize = 3;

/// Dropped, it removes its socket.
pub(crate) struct Server {
    socket: PathBuf,
    jobs: Receiver<Job>,
}

#[derive(Clone)]
struct Desk {
    file: Option<String>,
    audience: Audience,
    jobs: SyncSender<Job>,
    silent: Arc<Mutex<VecDeque<Arc<Line>>>>,
    /// How many clients are being served.
    served: Arc<AtomicUsize>,
}

impl Server {
    /// If that fails it says why, and the music does without.
    pub(crate) fn start(file: Option<&Path>, audience: Audience) -> Option<Self> {
        let folder = folder::path();
        let start = || -> io::Result<Self> {
            let socket = folder::socket_of(&folder, process::id());
            let listener = (1..TRIES).fold(bind(&folder, &socket), |made, _| {
                made.or_else(|_| bind(&folder, &socket))
            })?;
            let (sender, jobs) = mpsc::sync_channel(MAX_SERVED);
            let server = Self { socket, jobs };
            let desk = Desk {
                file: file
                    .and_then(|it| path::absolute(it).ok())
                    .map(|it| it.to_string_lossy().into()),
                audience,
                jobs: sender,
                silent: Arc::default(),
                served: Arc::default(),
            };
            thread::Builder::new()
                .name("socket".into())
                .spawn(move || desk.accept(&listener))?;
            Ok(server)
        };
        let tell = |error: io::Error| {
            let (folder, reason) = (folder.display(), failure::reason(&error));
            terminal::warning(format_args!(
                "`send` and `stage` cannot reach this program: {folder}: {reason}"
            ));
        };
        start().map_err(tell).ok()
    }

    /// What a client is waiting to have done.
    pub(crate) fn next_job(&self) -> Option<Job> {
        self.jobs.try_recv().ok()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.socket);
        // Only an empty folder goes.
        let _ = self.socket.parent().map(fs::remove_dir);
    }
}

fn bind(folder: &Path, socket: &Path) -> io::Result<UnixListener> {
    folder::make(folder)?;
    // A program that was killed may have had our number.
    let _ = fs::remove_file(socket);
    let listener = UnixListener::bind(socket)?;
    folder::keep_private(socket).map(|()| listener)
}

impl Desk {
    fn accept(&self, listener: &UnixListener) {
        loop {
            let admitted = listener
                .accept()
                .and_then(|(socket, _)| self.admit(Line::new(socket)));
            // As when no more files can be opened.
            if admitted.is_err() {
                thread::sleep(Duration::from_millis(50));
            }
        }
    }

    fn admit(&self, mut line: Line) -> io::Result<()> {
        let (desk, handle) = (self.clone(), Arc::new(line.try_clone()?));
        let mut silent = self.silent.lock().unwrap_or_else(PoisonError::into_inner);
        silent.push_back(handle.clone());
        if silent.len() > MAX_SILENT {
            silent.pop_front().iter().for_each(|oldest| oldest.close());
        }
        let serve = move || {
            let ask = line.receive();
            (desk.silent.lock().unwrap_or_else(PoisonError::into_inner))
                .retain(|it| !Arc::ptr_eq(it, &handle));
            desk.served.fetch_add(1, Relaxed);
            let _ = ask.and_then(|ask| desk.serve(ask, &mut line));
            desk.served.fetch_sub(1, Relaxed);
            line.close();
        };
        let thread = thread::Builder::new()
            .name("client".into())
            .stack_size(DRAWING_STACK_BYTES);
        thread.spawn(serve).map(drop)
    }

    fn serve(&self, ask: Ask, line: &mut Line) -> io::Result<()> {
        line.set_patience(None, PATIENCE)?;
        match ask {
            Ask::About => line.send(&About {
                process: process::id(),
                file: self.file.clone(),
                folder: env::current_dir()
                    .unwrap_or_default()
                    .to_string_lossy()
                    .into(),
                has_player: self.audience.monitor().is_some(),
            }),
            _ if self.served.load(Relaxed) > MAX_SERVED => Ok(()),
            Ask::Do(task) => {
                let (job, answer) = Job::new(task);
                self.jobs.send(job).map_err(|_| io::ErrorKind::BrokenPipe)?;
                line.send(&answer.recv().map_err(io::Error::other)?)
            }
            Ask::Stage { has_colour } => self.audience.show_to(line, has_colour),
            Ask::Watch => status::send_all(&self.audience, line),
        }
    }
}
