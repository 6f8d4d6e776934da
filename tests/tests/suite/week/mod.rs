//! Plays a shop for three jobs, on model material and with none of the code that writes the files.
//!
//! It follows only the printed steps, or runs only the G-code. It must get every part, and just the
//! remnants that the rack lists. Later jobs are planned from that rack, and cut from those pieces.
//! Half-way through the second job, a part is spoiled and another changes its size.

mod paper;
mod piece;
mod rack;
mod saw;
mod table;

use std::fmt::Write;

use offcut_tests::dice::Dice;
use serde_json::Value;

use crate::command::{Folder, list};
use piece::{Area, INCH, MILLIMETRE, Piece};
use rack::Rack;
use table::Router;

/// The length of a roll without end.
const ENDLESS: i64 = 1_000_000 * MILLIMETRE;

/// What comes of one sheet.
#[derive(Default)]
struct Yield {
    parts: Vec<Piece>,
    remnants: Vec<Piece>,
}

#[derive(Clone, Copy, PartialEq)]
enum Machine {
    Saw,
    /// A glass cutting table, which is worked by the printed steps as a saw is.
    Glass,
    Router,
    Beam,
}

impl Machine {
    fn follows_steps(self) -> bool {
        matches!(self, Self::Saw | Self::Glass)
    }
}

#[derive(Clone, Copy)]
struct Order {
    copies: usize,
    /// Its length and width.
    size: [i64; 2],
    thickness: i64,
    has_grain: bool,
}

struct Shop {
    dice: Dice,
    folder: Folder,
    machine: Machine,
    has_rolls: bool,
    unit: i64,
    /// Every length of the shop's is so many of these: 2 mm, or a sixteenth of an inch.
    step: i64,
    kerf: i64,
    router: Router,
    /// A new sheet or roll of each thickness.
    new: Vec<Piece>,
    rack: Rack,
    sheets_from_rack: usize,
}

impl Shop {
    fn new(seed: u64, machine: Machine) -> Self {
        let mut dice = Dice::new(seed);
        let (unit, step) = dice.pick(&[(MILLIMETRE, 2 * MILLIMETRE), (INCH, INCH / 16)]);
        let mut shop = Self {
            has_rolls: dice.one_in(3) && machine != Machine::Glass,
            // Half of it is then whole in the model.
            kerf: step * dice.pick(&[2, 2, 4]),
            dice,
            folder: Folder::new(),
            machine,
            unit,
            step,
            router: Router::default(),
            new: Vec::new(),
            rack: Rack::default(),
            sheets_from_rack: 0,
        };
        let settings = shop.rules() + &shop.stock() + &shop.tool();
        shop.folder.write("shop.toml", settings);
        shop
    }

    fn length(&mut self, least: usize, most: usize) -> i64 {
        self.step * (least + self.dice.below(most - least + 1)) as i64
    }

    fn text(&self, length: i64) -> f64 {
        length as f64 / self.unit as f64
    }

    fn rules(&mut self) -> String {
        let units = if self.unit == INCH { "in" } else { "mm" };
        // A pile would never get to the rack, which comes after the shop's new sheets.
        let glass = format!(
            "glass = true\npile = false\nmin_waste = {}",
            self.text(3 * self.step)
        );
        let cuts = match self.machine {
            Machine::Saw => self.dice.pick(&[
                "guillotine = true",
                "stages = 2",
                "first_cut = 'rip'",
                "first_cut = 'cross'\nstages = 'any'",
            ]),
            Machine::Glass => &glass,
            _ => self.dice.pick(&["", "", "guillotine = true"]),
        };
        let prefer = self.dice.pick(&["balance", "simple", "remnant"]);
        format!(
            "units = '{units}'\nkerf = {}\nprefer = '{prefer}'\n{cuts}\n",
            self.text(self.kerf)
        )
    }

    fn stock(&mut self) -> String {
        let mut text = String::new();
        for thickness in [2 * self.length(1, 2), 2 * self.length(5, 6)] {
            let is_endless = self.has_rolls && self.dice.one_in(2);
            let size = [
                self.length(500, 700),
                if self.has_rolls {
                    self.length(2500, 3000)
                } else {
                    self.length(350, 500)
                },
            ];
            let [left, right, bottom, top] =
                [(); 4].map(|()| self.step * self.dice.pick(&[0, 1, 6, 9]));
            let area = Area::new(
                [0; 2],
                [size[0], if is_endless { ENDLESS } else { size[1] }],
            );
            let defects: Vec<_> = (0..self.dice.pick(&[0, 0, 1, 3]))
                .map(|_| {
                    Area::new(
                        [self.length(0, 480), self.length(0, 330)],
                        [self.length(1, 20), self.length(1, 20)],
                    )
                })
                .collect();
            let (index, width) = (self.new.len(), self.text(size[0]));
            write!(
                text,
                "[[stock]]\nname = 'new-{index}'\nmaterial = 'Ply'\ncost = 40\nwidth = {width}\n"
            )
            .unwrap();
            if !is_endless {
                writeln!(text, "height = {}\nquantity = 20", self.text(size[1])).unwrap();
            }
            let lengths = [
                ("thickness", thickness),
                ("trims.left", left),
                ("trims.right", right),
                ("trims.bottom", bottom),
                ("trims.top", top),
            ];
            for (name, length) in lengths {
                writeln!(text, "{name} = {}", self.text(length)).unwrap();
            }
            for defect in &defects {
                let [[x, y], [width, height]] =
                    [defect.low, defect.size()].map(|pair| pair.map(|length| self.text(length)));
                writeln!(
                    text,
                    "[[stock.defects]]\nx = {x}\ny = {y}\nwidth = {width}\nheight = {height}"
                )
                .unwrap();
            }
            let sound = Area {
                low: [left, bottom],
                high: [area.high[0] - right, area.high[1] - top],
            };
            self.new.push(Piece {
                area,
                thickness,
                sound,
                defects,
            });
        }
        text
    }

    fn tool(&mut self) -> String {
        let own = match self.machine {
            Machine::Saw | Machine::Glass => return String::new(),
            Machine::Beam => format!(
                "kind = 'beam'\nlead_in = '{}mm'",
                self.dice.pick(&[0, 3, 20])
            ),
            Machine::Router => {
                let [overcut, tab_height, skin] =
                    [[2, 5], [0, 20], [0, 3]].map(|tenths| self.dice.pick(&tenths));
                let [overcut_mm, tab_mm, skin_mm] =
                    [overcut, tab_height, skin].map(|tenths| tenths as f64 / 10.0);
                let tenth = MILLIMETRE / 10;
                self.router = Router {
                    overcut: overcut * tenth,
                    tab_height: tab_height * tenth,
                    skin: skin * tenth,
                };
                let tabs = if tab_height > 0 {
                    format!("tabs = '12x{tab_mm}mm'")
                } else {
                    String::new()
                };
                format!(
                    "kind = 'depth'\npasses = 2\novercut = '{overcut_mm}mm'\nskin = '{skin_mm}mm'\n{tabs}"
                )
            }
        };
        let width = self.dice.pick(&["", "tool_width = '1.5mm'"]);
        format!("[tool]\n{own}\n{width}\n")
    }

    fn order(&mut self) -> Vec<Order> {
        let (mut orders, mut size) = (Vec::new(), [0; 2]);
        for row in 0..2 + self.dice.below(5) {
            if row == 0 || !self.dice.one_in(4) {
                let most = self.dice.pick(&[6, 100, 160, 160]);
                size = [self.length(most / 2, most), self.length(most / 2, most)];
            }
            orders.push(Order {
                size,
                copies: 1 + self.dice.below(4),
                has_grain: self.dice.one_in(2),
                thickness: self.new[self.dice.pick(&[0, 1, 1])].thickness,
            });
        }
        orders
    }

    /// Writes the pages, programs and JSON of a plan, all under one name. `rows` are indexes into
    /// the orders, in the order of the list.
    fn plan(&self, name: &str, orders: &[Order], rows: impl Iterator<Item = usize>, flags: &str) {
        let mut list = String::from("Name,Length,Width,Qty,Grain,Material,Thickness\n");
        for row in rows {
            let Order {
                size,
                copies,
                thickness,
                has_grain,
            } = orders[row];
            let [length, width, thick] =
                [size[0], size[1], thickness].map(|length| self.text(length));
            let grain = if has_grain { "yes" } else { "no" };
            writeln!(list, "p{row},{length},{width},{copies},{grain},Ply,{thick}").unwrap();
        }
        self.folder.write("list.csv", list);
        let mut flags = format!("{flags} -o {name}.html -o {name}.json");
        if self.has_rolls {
            flags += " --objective strip";
        }
        if self.folder.path("rack.csv").exists() {
            flags += " --stock rack.csv";
        }
        if !self.machine.follows_steps() {
            write!(flags, " -o {name}.nc").unwrap();
        }
        let solve =
            "solve list.csv --settings shop.toml --evaluations 60 --threads 1 --decimal point";
        self.folder.run(&format!("{solve} {flags}")).exits(0);
    }

    /// Cuts a plan's sheets up to this number, and books them in a file. Gives the parts.
    fn cut(&mut self, name: &str, last_sheet: Option<usize>, rack: &str) -> Vec<Piece> {
        let (mut parts, mut remnants) = (Vec::new(), Vec::new());
        for layout in paper::layouts(&self.folder.read(&format!("{name}.html")), self.unit) {
            for &sheet in layout
                .sheets
                .iter()
                .filter(|&&sheet| sheet <= last_sheet.unwrap_or(sheet))
            {
                let label = layout.heading.rsplit(", ").next().unwrap();
                let piece = match label.strip_prefix("new-") {
                    Some(index) => self.new[index.parse::<usize>().unwrap()].clone(),
                    None => {
                        self.sheets_from_rack += 1;
                        self.rack.take(label)
                    }
                };
                let mut made = match self.machine {
                    Machine::Saw | Machine::Glass => saw::Saw {
                        kerf: self.kerf,
                        unit: self.unit,
                        layout: &layout,
                    }
                    .cut(piece, &mut self.dice),
                    _ => table::run(&self.program(name, sheet), &piece, &layout, self.router),
                };
                parts.append(&mut made.parts);
                remnants.append(&mut made.remnants);
            }
        }
        let done = last_sheet
            .map(|last| format!("--done 1-{last}"))
            .unwrap_or_default();
        self.folder
            .run(&format!("restock {name}.json --rack {rack} {done}"))
            .exits(0);
        self.rack.add(&self.folder.read(rack), remnants, self.unit);
        parts
    }

    fn do_job(&mut self, name: &str) {
        let orders = self.order();
        self.plan(name, &orders, 0..orders.len(), "");
        let parts = self.cut(name, None, "rack.csv");
        self.deliver(orders, parts);
    }

    fn do_job_with_changes(&mut self, name: &str) {
        let mut orders = self.order();
        self.plan(name, &orders, 0..orders.len(), "");
        let plan: Value = serde_json::from_str(&self.folder.read(&format!("{name}.json"))).unwrap();
        let done = list(&plan["sheets"]).len().div_ceil(2);
        // The shop may forget to book them. A copy of the rack then tells the model their ids.
        let rack = self.dice.pick(&["rack.csv", "copy.csv"]);
        self.folder.write("copy.csv", self.folder.read("rack.csv"));
        let mut parts = self.cut(name, Some(done), rack);

        let placements = list(&plan["sheets"])[..done]
            .iter()
            .flat_map(|sheet| list(&sheet["placements"]));
        let cut: Vec<_> = placements
            .map(|copy| copy["part"].as_u64().unwrap() as usize)
            .collect();
        let spoiled = self.dice.pick(&cut);
        let changed = (spoiled + 1 + self.dice.below(orders.len() - 1)) % orders.len();
        let lost = [
            Order {
                copies: 1,
                ..orders[spoiled]
            },
            Order {
                copies: cut.iter().filter(|&&row| row == changed).count(),
                ..orders[changed]
            },
        ];
        orders[changed].size[1] += self.step;
        let flags = format!("--from {name}.json --done 1-{done} --recut {}", spoiled + 1);
        self.plan("rest", &orders, (0..orders.len()).rev(), &flags);
        parts.append(&mut self.cut("rest", None, "rack.csv"));
        orders.extend(lost);
        self.deliver(orders, parts);
    }

    /// Every copy must be among the parts, and a saw must have made no other.
    fn deliver(&self, mut orders: Vec<Order>, mut parts: Vec<Piece>) {
        // A part with a grain has fewer pieces to choose from.
        orders.sort_by_key(|order| !order.has_grain);
        for Order {
            mut size,
            copies,
            thickness,
            has_grain,
        } in orders
        {
            if self.has_rolls {
                size.reverse();
            }
            let suits = |part: &Piece| {
                let [x, y] = part.area.size();
                ([x, y] == size || !has_grain && [y, x] == size)
                    && part.thickness == thickness
                    && part.is_flawless()
            };
            for _ in 0..copies {
                let found = parts.iter().position(suits);
                parts.swap_remove(found.unwrap_or_else(|| panic!("no sound part is {size:?}")));
            }
        }
        assert!(
            !self.machine.follows_steps() || parts.is_empty(),
            "{parts:?}"
        );
    }

    /// The only program of the plan, or the one with the sheet's number and material in its name.
    fn program(&self, plan: &str, sheet: usize) -> String {
        let files = std::fs::read_dir(self.folder.path("")).unwrap();
        let mut names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
        let name = names.find(|name| {
            *name == format!("{plan}.nc") || name.starts_with(&format!("{plan}-{sheet}-Ply-"))
        });
        self.folder.read(&name.unwrap())
    }
}

fn weeks(machine: Machine, seeds: std::ops::Range<u64>) {
    let (weeks, mut sheets_from_rack) = (seeds.clone().count(), 0);
    for seed in seeds {
        println!("seed {seed}");
        let mut shop = Shop::new(seed, machine);
        shop.do_job("first");
        shop.do_job_with_changes("second");
        shop.do_job("third");
        sheets_from_rack += shop.sheets_from_rack;
    }
    assert!(sheets_from_rack > weeks, "the rack is hardly used");
}

#[test]
fn the_printed_steps_give_the_parts_and_the_rack() {
    weeks(Machine::Saw, 0..40);
}

#[test]
fn the_printed_scores_give_the_parts_and_the_rack() {
    weeks(Machine::Glass, 300..308);
}

#[test]
fn a_routers_programs_give_the_parts_and_spare_the_rack() {
    weeks(Machine::Router, 2000..2016);
}

#[test]
fn a_beams_programs_give_the_parts_and_spare_the_rack() {
    weeks(Machine::Beam, 200..216);
}
