//! The controller homing, unlocking, jogging, zeroing or framing, all with the tool off.

use core::fmt::{self, Display};

use offcut_core::link::{Activity, Answer, Fault, Operation};
use offcut_core::toolpath::{Coordinate, Program, Tool};

use crate::board::Board;
use crate::desk::{Desk, invalid, refused};
use crate::motion::{Failure, Motion, Phase, line};
use crate::storage::Store;
use crate::{cutting, table};

pub(crate) async fn operate(
    desk: &mut Desk<impl Board>,
    store: &mut Store<'_>,
    operation: Operation,
) {
    desk.detail.is_operating = true;
    let mut motion = Motion::new(desk, Activity::Operating);
    let ending = run(&mut motion, store, operation).await;
    let fault = motion.finish(ending).await;
    (desk.detail.is_operating, desk.detail.operation_ending) =
        (false, Some(fault.map_or(Ok(()), Err)));
}

async fn run(
    motion: &mut Motion<'_, '_, impl Board>,
    store: &mut Store<'_>,
    operation: Operation,
) -> Result<(), Failure> {
    match operation {
        Operation::Home => unlock(motion, "$H").await?,
        Operation::Unlock => unlock(motion, "$X").await?,
        Operation::Jog {
            axes,
            is_absolute,
            feed,
        } => {
            check_jog(axes, feed, motion.desk.board.table())?;
            let mode = if is_absolute { 90 } else { 91 };
            command(
                motion,
                &line(format_args!("$J=G21 G{mode}{} F{feed}", words(axes))),
            )
            .await?;
        }
        Operation::Zero([false, false, false]) => Err(invalid("no axis is named"))?,
        Operation::Zero(axes) => {
            // grbl drops a G92 origin at every reset, so none may stand in for this one.
            let axes = words(axes.map(|is_named| is_named.then_some(Coordinate(0))));
            command(motion, "G92.1").await?;
            motion.send(&line(format_args!("G10 L20 P1{axes}"))).await?;
            motion.prepare().await?;
        }
        Operation::Frame { setup, sheet } => {
            store.restore();
            let sheet = sheet.unwrap_or(motion.desk.report.sheet);
            frame(motion, &cutting::program(motion.desk, store, setup, sheet)?).await?;
        }
        _ => Err(refused("the controller cannot do that"))?,
    }
    Ok(motion.wait_until_idle().await?)
}

/// After a limit alarm grbl takes nothing until it is reset.
async fn unlock(motion: &mut Motion<'_, '_, impl Board>, line: &str) -> Result<(), Fault> {
    // Its positions cannot be read until it is unlocked and has given its origin.
    motion.desk.detail.position = None;
    motion.start(Phase::Resetting);
    motion.reset().await?;
    motion.phase = Phase::Unlocking;
    motion.send(line).await?;
    motion.wait_until_idle().await?;
    motion.prepare().await
}

async fn command(motion: &mut Motion<'_, '_, impl Board>, line: &str) -> Result<(), Fault> {
    motion.prepare().await?;
    motion.start(Phase::Commanding);
    motion.rise_to(None).await?;
    motion.send(line).await
}

async fn frame(
    motion: &mut Motion<'_, '_, impl Board>,
    program: &Program<'_>,
) -> Result<(), Failure> {
    let [low, high] = (program.extent()).ok_or_else(|| refused("the sheet needs no cut"))?;
    motion.prepare().await?;
    table::check_place(program, &motion.settings, motion.desk.board.table())?;
    motion.start(Phase::Running);
    motion.send("M5").await?;
    motion.rise_to(program.safe_height()).await?;
    for (x, y) in [
        (low, low),
        (high, low),
        (high, high),
        (low, high),
        (low, low),
    ] {
        motion
            .send(&line(format_args!("G0 X{} Y{}", x[0], y[1])))
            .await?;
    }
    Ok(())
}

fn check_jog(
    axes: [Option<Coordinate>; 3],
    feed: u32,
    [width, height]: [u32; 2],
) -> Result<(), Answer> {
    let most = [width, height, width.min(height)].map(Coordinate::millimetres);
    for ((name, length), most) in ['X', 'Y', 'Z'].into_iter().zip(axes).zip(most) {
        if let Some(length) = length.filter(|length| !(-most..=most).contains(length)) {
            return Err(invalid(format_args!(
                "{name}{length} is past the table's {most} mm"
            )));
        }
    }
    match axes != [None; 3] && (1..=Tool::MOST).contains(&feed) {
        true => Ok(()),
        false => Err(invalid("a jog needs an axis and a feed")),
    }
}

/// Each axis that has a value, after a space.
fn words(axes: [Option<Coordinate>; 3]) -> impl Display {
    fmt::from_fn(move |out| {
        let mut named = ['X', 'Y', 'Z'].into_iter().zip(axes);
        named.try_for_each(|(name, value)| {
            value.map_or(Ok(()), |value| write!(out, " {name}{value}"))
        })
    })
}
