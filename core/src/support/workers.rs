//! Fork and join, with the threads left to the caller.

/// Runs two tasks, at the same time if it can. The plan never depends on whether it does.
pub trait Workers: Sync {
    /// Returns once both tasks have run.
    fn join(&self, first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send));
}

/// Runs everything on the calling thread.
#[derive(Clone, Copy, Debug, Default)]
pub struct OneThread;

impl Workers for OneThread {
    fn join(&self, first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
        first();
        second();
    }
}

/// Runs `task` on every item, spread over the workers.
pub(crate) fn for_each<T: Send>(
    workers: &dyn Workers,
    items: &mut [T],
    task: &(impl Fn(&mut T) + Sync),
) {
    match items {
        [] => {}
        [item] => task(item),
        _ => {
            let (first, second) = items.split_at_mut(items.len() / 2);
            workers.join(&mut || for_each(workers, first, task), &mut || {
                for_each(workers, second, task)
            });
        }
    }
}

/// As [`for_each`], for items that are made as they are needed.
pub(crate) fn spread<T: Send>(
    workers: &dyn Workers,
    items: impl Iterator<Item = T>,
    task: &(impl Fn(T) + Sync),
) {
    /// They wait on the stack, of which a controller has little.
    const AT_ONCE: usize = if cfg!(target_os = "none") { 1 } else { 128 };
    let mut items = items.peekable();
    while items.peek().is_some() {
        let mut waiting: heapless::Vec<_, AT_ONCE> =
            items.by_ref().take(AT_ONCE).map(Some).collect();
        for_each(workers, &mut waiting, &|item| {
            item.take().into_iter().for_each(task)
        });
    }
}
