//! Work on several inputs at once, with the results in the order of the inputs.

use std::sync::{Mutex, mpsc};
use std::thread;

/// Takes one result of a piece of work.
pub type Emit<'a, R> = &'a mut (dyn FnMut(R) + Send);

/// Runs `work` on each input, on up to `jobs` threads. A result is passed to `receive` as soon as
/// all the results before it have been.
pub fn in_order<I: Sync, R: Send>(
    inputs: &[I],
    jobs: usize,
    work: impl Fn(&I, Emit<R>) + Sync,
    receive: Emit<R>,
) {
    if jobs.min(inputs.len()) <= 1 {
        return inputs.iter().for_each(|input| work(input, receive));
    }
    let (senders, receivers): (Vec<_>, Vec<_>) = inputs.iter().map(|_| mpsc::channel()).unzip();
    let queue = Mutex::new(inputs.iter().zip(senders));
    let worker = || {
        while let Some((input, sender)) = queue.lock().ok().and_then(|mut queue| queue.next()) {
            work(input, &mut |result| drop(sender.send(result)));
        }
    };
    thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, worker).ok();
        if (0..jobs.min(inputs.len())).map_while(spawn).count() == 0 {
            worker();
        }
        receivers.into_iter().flatten().for_each(receive);
    });
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::in_order;

    #[test]
    fn results_keep_their_order_when_a_later_input_is_ready_first() {
        let second_is_done = Barrier::new(2);
        let mut results = vec![];
        let work = |&input: &usize, emit: super::Emit<usize>| {
            if input == 0 {
                second_is_done.wait();
            }
            emit(input);
            if input == 1 {
                second_is_done.wait();
            }
        };
        in_order(&[0, 1, 2], 2, work, &mut |result| results.push(result));
        assert_eq!(results, [0, 1, 2]);
    }
}
