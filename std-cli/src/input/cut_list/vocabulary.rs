//! The words of cut lists in English, French, German and Spanish, in lower case and without accents.

use crate::model::Named;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Name,
    Length,
    Width,
    Height,
    Thickness,
    Quantity,
    Material,
    MaterialType,
    Rotation,
    Grain,
    Value,
    Minimum,
    Cost,
    Enabled,
    Units,
}

impl Named for Role {
    const NAMES: &[(Self, &str)] = &[
        (Self::Name, "name"),
        (Self::Length, "length"),
        (Self::Width, "width"),
        (Self::Height, "height"),
        (Self::Thickness, "thickness"),
        (Self::Quantity, "quantity"),
        (Self::Material, "material"),
        (Self::MaterialType, "type"),
        (Self::Rotation, "rotation"),
        (Self::Grain, "grain"),
        (Self::Value, "value"),
        (Self::Minimum, "minimum"),
        (Self::Cost, "cost"),
        (Self::Enabled, "enabled"),
        (Self::Units, "units"),
    ];
}

/// Each role's headers, between bars. Of two columns for a name or a material, the earlier here wins.
pub(super) const HEADERS: &[(Role, &str)] = &[
    (
        Role::Name,
        "name|part name|names|label|designation|bezeichnung|nom|nombre|description|beschreibung|descripcion|denominacion|benennung|libelle|etiqueta|part|teil|bauteil|piece|pieza|item|component|panel|reference|ref|id",
    ),
    (
        Role::Length,
        "length|len|l|longueur|long|lange|laenge|largo|longitud",
    ),
    (Role::Width, "width|w|b|largeur|larg|breite|ancho|anchura"),
    (Role::Height, "height|h|hauteur|haut|hohe|hoehe|alto|altura"),
    (
        Role::Thickness,
        "thickness|thick|thk|t|epaisseur|ep|dicke|starke|staerke|espesor|grosor|grueso",
    ),
    (
        Role::Quantity,
        "quantity|qty|q|qnty|count|copies|pcs|pieces|amount|number of pieces|no of pieces|quantite|qte|nb|anzahl|anz|menge|stuck|stueck|stk|stck|stuckzahl|cantidad|cant|piezas|uds",
    ),
    (
        Role::Material,
        "material name|materialname|nom de la matiere|nombre del material|material|matiere|materiau|werkstoff",
    ),
    (
        Role::MaterialType,
        "material type|materialtyp|type de matiere|type de la matiere|tipo de material",
    ),
    (
        Role::Rotation,
        "can rotate|rotation|rotate|rotatable|allow rotation|may rotate|may turn|drehbar|drehen|drehung|pivoter|rotacion|girar|rotar",
    ),
    (
        Role::Grain,
        "grain|grain direction|grain lock|oriented|fil|sens du fil|maserung|faserrichtung|maserrichtung|veta|sentido de la veta",
    ),
    (Role::Value, "value|profit|worth|valeur|wert|valor"),
    (
        Role::Minimum,
        "min quantity|minimum|min|min qty|minimum quantity|copies min|quantite minimale|quantite min|mindestmenge|mindestanzahl|cantidad minima|minimo",
    ),
    (
        Role::Cost,
        "cost|price|unit price|unit cost|cout|prix|preis|kosten|coste|costo|precio",
    ),
    (Role::Enabled, "enabled|active|include|actif|aktiv|activo"),
    (Role::Units, "unit|units|unite|einheit|unidad"),
];

/// Words that mark a size to cut, where a list also has finished sizes.
pub(super) const RAW: &str = "raw|rough|cut|cutting|debit|brut|brute|roh|zuschnitt|corte|bruto";
/// Words that change nothing in a header of a size.
pub(super) const FILLERS: &str = "de|en|in|part|panel|sheet|finished|final|fini|finie|fertig";
pub(super) const TOTALS: &str = "total|totals|grand total|subtotal|sub total|sum|summe|gesamt|gesamtsumme|zwischensumme|somme|totaux|sous total|total general|suma|totales";
pub(super) const YES: &str = "yes|y|true|1|x|oui|o|vrai|ja|j|wahr|si|s|verdadero";
pub(super) const NO: &str = "no|n|false|0|non|faux|nein|falsch|falso|none|aucun|keine|ohne|ninguna";
pub(super) const ALONG: &str =
    "length|l|long|along|lengthwise|longueur|lange|langs|laengs|largo|locked|fixed";
pub(super) const ACROSS: &str = "width|w|across|cross|crosswise|largeur|travers|breite|quer|ancho";
/// Programs differ on which of these runs along the length.
pub(super) const UNCERTAIN_GRAIN: &str = "h|v|horizontal|vertical";
pub(super) const SHEET_GOODS: &str =
    "sheet goods|sheet good|sheet|panneau|platte|plattenwerkstoff|tablero|panel";
pub(super) const OTHER_GOODS: &str = "hardware|solid wood|dimensional|dimensional lumber|edge banding|edge|veneer|accessoire|quincaillerie|bois massif|barre|chant|placage|beschlag|beschlage|zubehor|massivholz|kantholz|stangenware|kante|furnier|herraje|accesorio|madera maciza|canto|chapa";

/// The place of a word in a list.
pub(super) fn rank(list: &str, word: &str) -> Option<usize> {
    list.split('|').position(|known| known == word)
}

pub(super) fn has(list: &str, word: &str) -> bool {
    rank(list, word).is_some()
}

/// The first words of a text, as the lists above spell them.
pub(super) fn fold(text: &str) -> String {
    let mut folded = String::new();
    for character in text.chars().take(100).flat_map(char::to_lowercase) {
        match character {
            'à'..='å' => folded.push('a'),
            'è'..='ë' => folded.push('e'),
            'ì'..='ï' => folded.push('i'),
            'ò'..='ö' => folded.push('o'),
            'ù'..='ü' => folded.push('u'),
            'ç' => folded.push('c'),
            'ñ' => folded.push('n'),
            '\u{300}'..='\u{36f}' => {}
            _ if character.is_alphanumeric() => folded.push(character),
            _ if folded.is_empty() || folded.ends_with(' ') => {}
            _ => folded.push(' '),
        }
    }
    folded.truncate(folded.trim_end().len());
    folded
}
