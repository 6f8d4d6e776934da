//! Runs a task on another thread, which is kept for a moment in case a next one follows.
//!
//! Preparing a search uses much stack. On a new thread, mapping those pages takes a good share of
//! the time of a small job.

use std::cell::Cell;
use std::sync::mpsc::{self, SendError, SyncSender};
use std::time::Duration;
use std::{io, mem, process, thread};

/// How long a thread waits for its next task before it ends.
const MOST_IDLE: Duration = Duration::from_secs(1);

type Task = Box<dyn FnOnce() + Send>;

/// Once this is dropped, its thread ends with its task.
pub struct Runner {
    /// The child of a fork has its parent's runner, but not the thread.
    process: u32,
    /// It has no buffer, so a task is never left in it by a thread that ends.
    tasks: SyncSender<Task>,
}

thread_local! {
    static KEPT: Cell<Option<Runner>> = const { Cell::new(None) };
}

impl Runner {
    pub fn start(task: impl FnOnce() + Send + 'static) -> io::Result<Self> {
        let mut task: Task = Box::new(task);
        let process = process::id();
        match KEPT.take() {
            Some(runner) if runner.process == process => match runner.tasks.send(task) {
                Ok(()) => return Ok(runner),
                Err(SendError(unsent)) => task = unsent,
            },
            // Closing a channel takes its lock, which the parent may have held at the fork.
            inherited => mem::forget(inherited),
        }
        let (tasks, next) = mpsc::sync_channel::<Task>(0);
        thread::Builder::new()
            .name("offcut".into())
            .spawn(move || {
                task();
                while let Ok(task) = next.recv_timeout(MOST_IDLE) {
                    task();
                }
            })?;
        Ok(Self { process, tasks })
    }

    /// Offers the thread to the next task, which will wait for this one to end.
    pub fn keep(self) {
        KEPT.set(Some(self));
    }
}
