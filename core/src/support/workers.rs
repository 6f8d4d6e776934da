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

/// Runs `task` on every item, each on the first worker that is free. It recurses once for each
/// item, so there should be few.
pub(crate) fn spread<I>(workers: &dyn Workers, mut items: I, task: &(impl Fn(I::Item) + Sync))
where
    I: ExactSizeIterator<Item: Send> + Send,
{
    let mut first = items.next();
    let mut run_first = || first.take().into_iter().for_each(task);
    if items.len() == 0 {
        return run_first();
    }
    let mut rest = Some(items);
    workers.join(&mut run_first, &mut || {
        rest.take()
            .into_iter()
            .for_each(|rest| spread(workers, rest, task));
    });
}
