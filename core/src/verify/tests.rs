use super::*;
use crate::model::{Cutting, Defect, Part, Rectangle, Stock};

const STOCK: [Stock; 1] = [Stock::sheet(32, 32)];
const PARTS: [Part; 1] = [Part::new(20, 10, 4)];
const PINWHEEL: [Placement; 4] = [
    Placement::new(0, 0, 0, false),
    Placement::new(0, 22, 0, true),
    Placement::new(0, 12, 22, false),
    Placement::new(0, 0, 12, true),
];

fn job() -> Job<'static> {
    Job {
        kerf: 2,
        ..Job::new(Objective::Bins, &STOCK, &PARTS)
    }
}

fn check(job: &Job, placements: &[Placement]) -> Result<Summary, Violation> {
    verify(job, placements, &mut [0; 64])
}

#[test]
fn parts_a_kerf_apart_may_touch_the_edges() {
    assert_eq!(
        check(&job(), &PINWHEEL),
        Ok(Summary {
            value: 1024,
            sheets: 1,
            complete: true
        })
    );
    assert!(!check(&job(), &PINWHEEL[..3]).unwrap().complete);
}

#[test]
fn each_objective_has_its_own_value() {
    let one = [Placement::new(0, 1, 3, false)];
    let value = |objective| {
        check(
            &Job {
                objective,
                trim: 1,
                ..job()
            },
            &one,
        )
        .unwrap()
        .value
    };
    assert_eq!(
        [Objective::Bins, Objective::Strip, Objective::Knapsack].map(value),
        [1024, 14, 200]
    );
}

#[test]
fn each_rule_of_the_job_is_enforced() {
    let (sheet, part) = (0, 0);
    let broken = |job: Job| check(&job, &PINWHEEL).unwrap_err();
    let with_part = |part: Part| {
        broken(Job {
            parts: &[part],
            ..job()
        })
    };
    let with_stock = |stock: Stock| {
        broken(Job {
            stock: &[stock],
            ..job()
        })
    };
    let defects = &[Defect {
        stock: 0,
        area: Rectangle::new(19, 9, 1, 1),
    }];

    assert_eq!(
        broken(Job { kerf: 3, ..job() }),
        Violation::Overlap {
            sheet,
            first: 0,
            second: 0
        }
    );
    assert_eq!(
        broken(Job { trim: 1, ..job() }),
        Violation::Outside { sheet, part }
    );
    assert_eq!(
        broken(Job { defects, ..job() }),
        Violation::Defect { sheet, part }
    );
    assert_eq!(
        broken(Job {
            parts: &[],
            ..job()
        }),
        Violation::NoSuchPart { sheet }
    );
    let cutting = Cutting::Guillotine;
    assert_eq!(
        broken(Job { cutting, ..job() }),
        Violation::NotGuillotine { sheet }
    );
    assert_eq!(
        with_part(Part {
            rotation: false,
            ..PARTS[0]
        }),
        Violation::Grain { sheet, part }
    );
    assert_eq!(
        with_part(Part {
            quantity: 3,
            ..PARTS[0]
        }),
        Violation::TooManyCopies { part }
    );
    let material = Some(1);
    assert_eq!(
        with_stock(Stock {
            material,
            ..STOCK[0]
        }),
        Violation::Material { sheet, part }
    );
    let quantity = Some(0);
    assert_eq!(
        with_stock(Stock {
            quantity,
            ..STOCK[0]
        }),
        Violation::StockOverdrawn { stock: 0 }
    );
}

#[test]
fn a_malformed_plan_is_named() {
    let broken = |placement| check(&job(), &[placement]).unwrap_err();
    assert_eq!(
        broken(PINWHEEL[0].on(1, 0)),
        Violation::SheetOrder { sheet: 1 }
    );
    assert_eq!(
        broken(PINWHEEL[0].on(0, 1)),
        Violation::NoSuchStock { sheet: 0 }
    );
    let far = Placement::new(0, i32::MAX, 0, false);
    assert_eq!(broken(far), Violation::Outside { sheet: 0, part: 0 });
    assert!(matches!(
        verify(&job(), &PINWHEEL, &mut []),
        Err(Violation::Memory { .. })
    ));
}

#[test]
fn stages_are_counted_from_the_better_first_direction() {
    let parts = [Part::new(4, 1, 1), Part::new(1, 2, 1), Part::new(3, 1, 2)];
    let corners = [(0, 0, 0), (1, 0, 1), (2, 1, 1), (2, 1, 2)];
    let plan = corners.map(|(part, x, y)| Placement::new(part, x, y, false));
    let limited = |limit| Job {
        cutting: Cutting::Stages(limit),
        kerf: 0,
        parts: &parts,
        ..job()
    };
    assert!(check(&limited(3), &plan).is_ok());
    assert_eq!(
        check(&limited(2), &plan),
        Err(Violation::Stages {
            sheet: 0,
            needed: 3,
            limit: 2
        })
    );
}
