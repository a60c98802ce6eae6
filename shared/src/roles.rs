//! Guesses what a field is for from its name, whatever the museum or its software.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    Id,
    Number,
    Title,
    Maker,
    Date,
    Type,
    Subjects,
    Picture,
    Sound,
    Video,
    Link,
}

/// Words that leave a name's meaning alone, whatever the role.
const FILLER: &str = "all art artwork display full item main object obj of primary record text the work";

impl Role {
    /// Names for the role, best first, and further filler that suits only this role.
    fn vocabulary(self) -> (&'static str, &'static str) {
        match self {
            Role::Id => ("id identifier objectid recordid itemid irn priref uuid key", "system unique"),
            Role::Number => (
                "accessionnumber accessionno accno acno inventorynumber inventoryno invno objectnumber \
                 objectno museumnumber registrationnumber inventarnummer objectnummer workid accession \
                 inventory number no",
                "",
            ),
            Role::Title => ("title titles titre titel título titulo teitl name caption", "picture"),
            Role::Maker => (
                "maker artist creator makers artists creators author photographer designer painter \
                 manufacturer artiste auteur künstler kunstenaar vervaardiger artista autor",
                "name names principal",
            ),
            Role::Date => (
                "date dated dating datum datierung datering fecha dyddiad year année jahr jaar",
                "created creation made production taken",
            ),
            Role::Type => (
                "type classification category objecttype itemtype worktype objectname kind tipo typ soort",
                "",
            ),
            Role::Subjects => (
                "subjects subject keywords keyword tags terms themes topics sujets schlagworte trefwoorden temas",
                "",
            ),
            Role::Picture => (
                "picture pictures image images photo photos img bild afbeelding imagen thumbnail thumb filename",
                "file filename large link name path src uri url",
            ),
            Role::Sound => ("sound sounds audio recording", "file link path src uri url"),
            Role::Video => ("video videos film movie", "file link path src uri url"),
            Role::Link => ("url link permalink userpage webpage uri href", "page web"),
        }
    }

    /// How well `name` fits the role: lower is better, and `None` is not at all.
    pub fn fit(self, name: &str) -> Option<usize> {
        let (keywords, own_filler) = self.vocabulary();
        let words = words(name);
        let is_filler = |word: &String| FILLER.split(' ').chain(own_filler.split(' ')).any(|w| w == word);
        let whole = words.concat();
        let core: String = words.iter().filter(|word| !is_filler(word)).map(String::as_str).collect();
        let rank = |name: &str| keywords.split(' ').position(|keyword| keyword == name);
        rank(&whole).map(|rank| rank * 8).or_else(|| Some(rank(&core)? * 8 + words.len()))
    }
}

/// Splits `creditLine`, `CREDIT_LINE` and `Credit line` alike into lower-case words.
pub fn words(name: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut after_lower = false;
    for c in name.chars() {
        if !c.is_alphanumeric() || (after_lower && c.is_uppercase()) {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| c.is_alphanumeric()) {
            word.extend(c.to_lowercase());
        }
        after_lower = c.is_lowercase();
    }
    words.retain(|word| !word.is_empty());
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_find_their_role() {
        for (role, fitting, unfitting) in [
            (Role::Id, ["id", "Object ID", "artwork_id"], ["image_id", "artist_id", "width"]),
            (Role::Title, ["Title", "PICTURE_TITLE", "Titel"], ["groupTitle", "source_name", ""]),
            (
                Role::Maker,
                ["all_artists", "PHOTOGRAPHER", "Artist name"],
                ["artist_id", "artistNationality", "artistRooms"],
            ),
            (
                Role::Date,
                ["dateText", "DATE_TAKEN", "creation_date"],
                ["accession_date", "dateRange", "acquisitionYear"],
            ),
            (
                Role::Picture,
                ["thumbnailUrl", "full_image_url", "Image file"],
                ["image_id", "thumbnailCopyright", "url"],
            ),
        ] {
            for name in fitting {
                assert!(role.fit(name).is_some(), "{name} should be {role:?}");
            }
            for name in unfitting {
                assert_eq!(role.fit(name), None, "{name} should not be {role:?}");
            }
        }
    }

    #[test]
    fn the_plainer_name_fits_better() {
        assert!(Role::Title.fit("title") < Role::Title.fit("object_name"));
        assert!(Role::Type.fit("classification") < Role::Type.fit("object_name"));
    }
}
