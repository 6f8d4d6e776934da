//! What the headers and cells of a list are taken to mean.

use encoding_rs::{
    Encoding, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1254,
};
use offcut::{Axis, Band, CutList, Decimal, Edge, Error, ListOptions, Match, Part, Stock, Units};

/// With `--column` flags, and `finished` for `--finished-sizes`.
fn try_read(bytes: impl AsRef<[u8]>, flags: &[&str]) -> Result<CutList, Error> {
    let mut options = ListOptions::default();
    options.finished_sizes = flags.contains(&"finished");
    options.column = flags
        .iter()
        .filter(|flag| flag.contains('='))
        .map(|&flag| flag.into())
        .collect();
    CutList::read(bytes.as_ref(), None, &options)
}

#[track_caller]
fn read(text: &str, flags: &[&str]) -> CutList {
    try_read(text, flags).unwrap_or_else(|error| panic!("{error} in {text}"))
}

/// Two parts of two sizes, with more columns.
#[track_caller]
fn read_with(titles: &str, [first, second]: [&str; 2], flags: &[&str]) -> CutList {
    read(
        &format!("Name;Length;Width;Qty;{titles}\na;700;300;2;{first}\nb;500;200;2;{second}\n"),
        flags,
    )
}

fn sizes(part: &Part) -> String {
    format!("{}x{}", part.width.normalize(), part.height.normalize())
}

fn band(name: &str, thickness: &str) -> Band {
    Band::new(
        (!name.is_empty()).then(|| name.into()),
        thickness.parse().ok(),
    )
}

#[test]
fn every_language_gives_the_same_parts_in_unicode_and_in_its_code_page() {
    let lists: [(&Encoding, &str, &str); 15] = [
        (
            WINDOWS_1252,
            "Part ID;Length(L);Cut width;Thickness(T);Total Quantity;Material;GRAINS;Edge Length 1",
            "along length;any",
        ),
        (
            WINDOWS_1252,
            "Bauteil;Rohlänge;Rohbreite;Plattenstärke;Stück;Werkstoff;Maserung;Kante L1",
            "längs;egal",
        ),
        (
            WINDOWS_1252,
            "Désignation;Longueur en mm;Largeur;Ép.;Nombre;Matière;Sens du fil;Chant Longueur 1",
            "oui;indifférent",
        ),
        (
            WINDOWS_1252,
            "Nombre;Largo;Ancho;Espesor;Cantidad;Material;Veta;Longitud del borde 1",
            "sí;no",
        ),
        (
            WINDOWS_1252,
            "Pezzo;Lunghezza;Larghezza;Spessore;Q.tà;Materiale;Venatura;Lunghezza bordo 1",
            "sì;nessuna",
        ),
        (
            WINDOWS_1252,
            "Peça;C;L;Espessura;Qtd;Nome do Material;Veio;Comprimento da Borda 1",
            "sim;não",
        ),
        (
            WINDOWS_1252,
            "Onderdeel;Lengte;Breedte;Dikte;Aantal;Materiaal;Nerfrichting;Kantenband lengte 1",
            "ja;nee",
        ),
        (
            WINDOWS_1252,
            "Benämning;Längd;Bredd;Tjocklek;Antal;Material;Fiberriktning;Kantlist längd 1",
            "längs;nej",
        ),
        (
            WINDOWS_1250,
            "Nazwa;Długość w mm;Szerokość;Grubość;Ilość;Materiał;Słoje;okleina_dł1",
            "tak;brak",
        ),
        (
            WINDOWS_1250,
            "Název;Hrubá délka;Šířka;Tloušťka;Počet kusů;Materiál;Léta;Hrana podél 1",
            "ano;ne",
        ),
        (
            WINDOWS_1254,
            "PARÇA ADI;BOY;EN;KALINLIK;ADET;MALZEME;SU YÖNÜ;BOY BANT 1",
            "Evet;Hayır",
        ),
        (
            WINDOWS_1251,
            "Деталь;Длина, мм;Ширина;Толщина;Кол-во;Материал;Текстура;Кромка по длине 1",
            "вдоль;нет",
        ),
        (
            WINDOWS_1251,
            "Назва;Довжина;Ширина;Товщина;Кількість;Матеріал;Текстура;Крайка по довжині 1",
            "так;ні",
        ),
        (
            GBK,
            "板件名称;开料长;开料宽;厚度（毫米）;数量;材质;纹理;边缘长度 1",
            "顺纹;无",
        ),
        (
            SHIFT_JIS,
            "部材名;長さ;幅;板厚;枚数;材質;木目;木口 長さ1",
            "○;×",
        ),
    ];
    let mut door = Part::new(700, 300, 2);
    (door.name, door.material) = (Some("a".into()), Some("MDF 18 mm".into()));
    let mut back = door.clone();
    (back.material, back.thickness) = (Some("MDF 4 mm".into()), Some(4.into()));
    door.thickness = Some(18.into());
    door.rotation = Some(false);
    door.banding.insert(Edge::Bottom, band("ABS", "2"));
    for (page, header, grains) in lists {
        let (along, any) = grains.split_once(';').unwrap();
        let text =
            format!("{header}\na;700;300;18;2;MDF;{along};ABS 2mm\na;700;300;4;2;MDF;{any};\n");
        let list = read(&text, &[]);
        let mut wanted = [door.clone(), back.clone()];
        if header.starts_with("Part ID") {
            wanted
                .iter_mut()
                .for_each(|part| part.id = part.name.clone());
        }
        assert_eq!(list.parts, wanted, "{header}");
        assert_eq!(list.warnings, [""; 0], "{header}");
        assert_eq!(
            try_read(page.encode(&text).0, &[]).unwrap().parts,
            list.parts,
            "{header}"
        );
    }
}

#[test]
fn the_words_for_grain_and_rotation_are_read_as_meant() {
    for (title, cell, size, rotation) in [
        ("Grain", "With the length", "700x300", Some(false)),
        ("Grain", "✓", "700x300", Some(false)),
        ("Grain", "along width", "300x700", Some(false)),
        ("Grain", "cross grain", "300x700", Some(false)),
        ("Grain", "No grain", "700x300", None),
        ("Grain", "-", "700x300", None),
        ("Grain (along front edge)", "yes", "700x300", Some(false)),
        ("Orientation", "vertical", "700x300", Some(false)),
        ("Lock rotation", "yes", "700x300", Some(false)),
        ("Ignore grain", "yes", "700x300", Some(true)),
        ("allowRotation", "FALSE", "700x300", Some(false)),
        ("Rotation", "do not rotate", "700x300", Some(false)),
        ("Rotation", "any", "700x300", Some(true)),
        ("Rotation", "n/a", "700x300", None),
        ("Rotation", "SameAsSheet", "700x300", None),
    ] {
        let part = &read_with(title, [cell, ""], &[]).parts[0];
        assert_eq!(
            (&*sizes(part), part.rotation),
            (size, rotation),
            "{title}: {cell}"
        );
    }
    let list = read("width,height,grain\n700,300,width\n700,300,height", &[]);
    assert_eq!(
        list.parts.iter().map(sizes).collect::<Vec<_>>(),
        ["700x300", "300x700"]
    );
    let error = try_read("length,width,grain\n700,300,not along", &[]).unwrap_err();
    assert!(
        error
            .to_string()
            .ends_with("--column grain= leaves the column unread")
    );
    assert_eq!(error.cell(), Some((2, 3)));
}

#[test]
fn an_unread_column_that_may_change_the_cut_gets_a_warning_that_its_flag_settles() {
    for (title, cells, field) in [
        ("Grain runs", ["up", ""], "grain"),
        ("Syy", ["vertical", "horizontal"], "grain"),
        ("Colour", ["white", "grey"], "material"),
        ("Levy", ["Birch 18", "HDF 3"], "material"),
        ("Paksuus", ["16", "4"], "thickness"),
        ("Carcass thickness", ["16", "18"], "thickness"),
        ("Cabinet qty", ["3", "1"], "quantity"),
        ("Sets", ["3", "3"], "quantity"),
        ("Long Expansion", ["2", "0"], "oversize"),
        ("Include Edging Thickness", ["True", "False"], "oversize"),
    ] {
        let warnings = read_with(title, cells, &[]).warnings;
        let advice = format!("--column {field}=");
        assert!(
            matches!(&warnings[..], [only] if only.contains(title) && only.contains(&advice)),
            "{title}: {warnings:?}"
        );
        assert_eq!(
            read_with(title, cells, &[&format!("{field}=")]).warnings,
            [""; 0]
        );
    }
    let cells = ["MDF;white", "MDF;grey"];
    let advice = "--column material=Material --column material=Colour";
    assert!(read_with("Material;Colour", cells, &[]).warnings[0].contains(advice));
    let list = read_with(
        "Material;Colour",
        cells,
        &["material=Material", "material=Colour"],
    );
    assert_eq!(
        (list.parts[1].material.as_deref(), list.warnings.len()),
        (Some("MDF grey"), 0)
    );
}

#[test]
fn a_column_that_cannot_change_the_cut_changes_nothing_and_gets_no_warning() {
    let plain = read_with("", ["", ""], &[]).parts;
    for (title, cells) in [
        ("Instructions", ["sand both faces", "see drawing 2"]),
        ("Type", ["Door", "Panel"]),
        ("Board", ["1", "2"]),
        ("Number", ["101", "205"]),
        ("Priority", ["5", "3"]),
        ("Colour", ["white", "White"]),
        ("Total quantity", ["2", "2"]),
        ("Stock length", ["2440", "2440"]),
        ("Finished length", ["698", "498"]),
        ("2nd length", ["10", "20"]),
        ("L1", ["650", "420"]),
        ("Holes Length 1", ["37", "69"]),
        ("Area (m²)", ["0.21", "0.1"]),
        ("Short Expansion", ["0", "0"]),
    ] {
        let list = read_with(title, cells, &[]);
        assert_eq!(
            (list.parts, list.warnings),
            (plain.clone(), vec![]),
            "{title}"
        );
    }
}

#[test]
fn types_decide_which_rows_are_cut_and_kept_apart() {
    for (titles, cells, materials) in [
        (
            "Type;Material",
            ["Door;Oak", "Hardware;Steel"],
            &["Oak"][..],
        ),
        (
            "Material type;Material",
            ["Sheet Goods;Oak", "Undefined;Ash"],
            &["Oak"],
        ),
        (
            "Material type;Material",
            ["Undefined;Oak", "Undefined;Ash"],
            &["Oak", "Ash"],
        ),
        (
            "Material type;Material",
            ["MDF;white", "Ply;white"],
            &["MDF white", "Ply white"],
        ),
    ] {
        let parts = read_with(titles, cells, &[]).parts;
        let read: Vec<_> = parts
            .iter()
            .filter_map(|part| part.material.as_deref())
            .collect();
        assert_eq!(read, materials);
    }
    // A veneer in Spanish, and a sheet in Portuguese.
    assert!(try_read("Largo;Ancho;Tipo de material\n700;300;Chapa", &[]).is_err());
    assert!(try_read("Comprimento;Largura;Tipo de material\n700;300;Chapa", &[]).is_ok());
}

#[test]
fn headings_name_the_materials_of_a_list_without_a_column_for_them() {
    let text = "Oak bookcase\nlength,width\n18 mm birch\n700,300\nDrawers\n400,100\nHDF\n700,480\n";
    let materials = |flags| {
        read(text, flags)
            .parts
            .into_iter()
            .map(|part| part.material)
    };
    assert!(materials(&[]).eq(["18 mm birch", "18 mm birch", "HDF"].map(|name| Some(name.into()))));
    assert!(materials(&["material="]).eq([None, None, None]));
}

#[test]
fn sizes_in_one_cell_follow_the_order_of_their_title() {
    for (title, cell) in [
        ("Size", "700x300x18"),
        ("Dimensions", "18 x 700 x 300 mm"),
        ("Dimensions (W x D x H)", "700 x 18 x 300"),
        ("TxWxL (cm)", "1.8*30*70"),
        ("Размер (ДхШхТ)", "700х300х18"),
    ] {
        let part = &read(&format!("Name;{title}\na;{cell}"), &[]).parts[0];
        assert_eq!(
            (&*sizes(part), part.material.as_deref()),
            ("700x300", Some("18 mm")),
            "{title}"
        );
    }
    for text in [
        "Name,Size\na,700",
        "Name,L x W\na,700x300x18",
        "Name,Size\na,700,5x300",
    ] {
        assert_eq!(
            try_read(text, &[]).unwrap_err().cell(),
            Some((2, 2)),
            "{text}"
        );
    }
}

#[test]
fn what_is_doubtful_is_read_with_a_warning() {
    for (text, flag) in [
        ("Door width,Door height,qty\n700,300,1", "--column width=1"),
        ("Length (nominal),Width,qty\n700,300,1", "--column length=1"),
        ("length,width,qty,grain\n7,3,1,x\n7,3,1,y", "as given"),
        ("length,width,qty\n30 1/2,12,1", "--units in"),
    ] {
        assert!(read(text, &[]).warnings[0].contains(flag), "{text}");
    }
}

#[test]
fn each_program_names_the_same_four_edges() {
    let cells = ["a;b;c;d", ";;;"];
    let edges = [Edge::Bottom, Edge::Top, Edge::Left, Edge::Right];
    let wanted = edges
        .into_iter()
        .zip(["a", "b", "c", "d"].map(|name| band(name, "")))
        .collect();
    for titles in [
        "Edge Length 1;Edge Length 2;Edge Width 1;Edge Width 2",
        "Edging Length 1;Edging Length 2;Edging Width 1;Edging Width 2",
        "Bottom band;Top band;Left band;Right band",
        "EB1;EB2;EB3;EB4",
        "L1;L2;W1;W2",
        "EdgeL1;EdgeL2;EdgeW1;EdgeW2",
        "Kante vorne;Kante hinten;Kante links;Kante rechts",
    ] {
        assert_eq!(
            read_with(titles, cells, &[]).parts[0].banding,
            wanted,
            "{titles}"
        );
    }
}

#[test]
fn a_band_takes_its_thickness_from_its_cell() {
    for (cell, wanted) in [
        ("2mm PVC", Some(band("PVC", "2"))),
        ("0,8MM", Some(band("", "0.8"))),
        ("0.4", Some(band("", "0.4"))),
        ("PCV 2,0 biały", Some(band("PCV biały", "2"))),
        ("ABS (1 mm x 23 mm)", Some(band("ABS (1 mm x 23 mm)", "1"))),
        ("ABS 22x2", Some(band("ABS 22x2", "2"))),
        ("Oak 19 mm", Some(band("Oak 19 mm", ""))),
        ("U702 ST9", Some(band("U702 ST9", ""))),
        ("1", Some(band("", ""))),
        ("x", Some(band("", ""))),
        ("0", None),
        ("NO EB", None),
        ("-", None),
    ] {
        let part = &read_with("EB1", [cell, ""], &[]).parts[0];
        assert_eq!(part.banding.get(&Edge::Bottom), wanted.as_ref(), "{cell}");
    }
}

#[test]
fn finished_sizes_lose_their_banding_once() {
    let first = |titles, cells, flags| sizes(&read_with(titles, [cells; 2], flags).parts[0]);
    assert_eq!(first("EB1;EB3", "2mm;1mm", &[]), "700x300");
    assert_eq!(first("EB1;EB3", "2mm;1mm", &["finished"]), "699x298");
    assert_eq!(first("EB1;Edge thickness", "x;2", &["finished"]), "700x298");
    assert_eq!(
        first("EB1;Width - raw", "2mm;298", &["finished"]),
        "700x298"
    );
    assert_eq!(
        first("EB1;Extra", "2mm;3", &["finished", "oversize=Extra"]),
        "703x301"
    );
    let turned = &read_with("EB1;Grain", ["2mm;width"; 2], &["finished"]).parts[0];
    assert_eq!(turned.finished_size(), [300, 700].map(Decimal::from));
    for (rows, word) in [
        ("700,300,ABS", "--band-thickness"),
        ("700,2,2mm", "too much"),
    ] {
        let error = try_read(format!("length,width,EB1\n{rows}"), &["finished"])
            .unwrap_err()
            .to_string();
        assert!(
            error.starts_with("line 2") && error.contains(word),
            "{error}"
        );
    }
    let warnings = read_with("Banding", ["1W-2L", ""], &["finished"]).warnings;
    assert!(warnings[0].contains("`Banding`"), "{warnings:?}");
}

#[test]
fn rows_with_one_label_are_matched_along_their_equal_sides() {
    let header = "length,width,qty,Grain match\n";
    let list = read(
        &format!("{header}600,140,1,A\n300,700,2,N\n600,280,1,a\n400,700,2,N\n9,9,1,no\n9,9,3,C"),
        &[],
    );
    assert_eq!(
        list.matches,
        [
            Match::new(vec![0, 2], Axis::Y),
            Match::new(vec![1, 3], Axis::X)
        ]
    );
    assert!(matches!(&list.warnings[..], [only] if only.contains("line 7")));
    let error = try_read(format!("{header}600,140,1,A\n600,280,2,A"), &[]).unwrap_err();
    assert_eq!(
        (error.cell(), error.to_string().contains("one quantity")),
        (Some((3, 4)), true)
    );
    let ticked = read_with("Grain match", ["yes", "yes"], &[]);
    assert!(ticked.matches.is_empty() && ticked.warnings[0].contains("--column grain="));
}

fn stock(text: &str, units: Units) -> (Stock, Vec<String>) {
    let options = ListOptions::default();
    let mut list = CutList::read(b"length,width,qty\n7,3,1", Some(units), &options).unwrap();
    list.read_stock(text.as_bytes(), &options).unwrap();
    (list.stock.remove(0), list.warnings)
}

#[test]
fn stock_has_its_own_trims() {
    let (row, _) = stock(
        "length,width,Trim,Left trim (cm),trim_top\n900,600,0,1.5,",
        Units::Millimetres,
    );
    assert_eq!(
        (row.trim, row.trims),
        (Some(Decimal::ZERO), [(Edge::Left, 15.into())].into())
    );
}

#[test]
fn a_roll_is_priced_by_the_metre_or_the_yard() {
    for (title, units, cost) in [
        ("Price", Units::Millimetres, "10"),
        ("Price in EUR", Units::Millimetres, "10"),
        ("Price per metre", Units::Millimetres, "10"),
        ("Price/m", Units::Inches, "9.144"),
        ("Cost per ft", Units::Inches, "30"),
    ] {
        let (roll, warnings) = stock(&format!("Roll width,{title}\n60,10"), units);
        assert_eq!(
            (roll.height, roll.cost, warnings),
            (None, cost.parse().ok(), vec![]),
            "{title}"
        );
    }
    let (sheet, warnings) = stock("length,width,Price (m²)\n900,600,10", Units::Millimetres);
    assert!(sheet.cost.is_none() && warnings[0].contains("--column cost="));
}
