//! What is to be published of a collection.

use super::mapping::Mapping;
use super::rules::Rules;
use super::standings::Standings;
use crate::roles::looks_private;
use crate::settings::SourceConfig;

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Plan {
    pub jobs: Mapping,
    pub standings: Standings,
    pub rules: Rules,
}

impl Plan {
    /// With every field public.
    pub fn new(jobs: Mapping, rules: Rules) -> Self {
        Self { jobs, standings: Standings::default(), rules }
    }

    /// The owner's config, over the jobs that the kind of source gives.
    pub(crate) fn of_source(config: &SourceConfig, own_jobs: Mapping) -> Self {
        let mut jobs = own_jobs.overruled(&config.map);
        jobs.rights = config.map.rights.clone().or(jobs.rights);
        jobs.cover.clone_from(&config.map.cover);
        let standings = Standings {
            hidden: config.hide_fields.clone(),
            shown: config.show_fields.clone(),
            hides_by_label: true,
            // It is published unattended, and the repository may gain a field any night.
            vouched_for: (config.is_of_snapshot && config.schema.is_none())
                .then(|| Standings::named_by(config)),
            ..Standings::default()
        };
        let mut rules = Rules::stated(config.rules());
        rules.knows_labels = true;
        rules.private_by_choice =
            config.show_fields.iter().flatten().filter(|name| looks_private(name)).cloned().collect();
        Self { jobs, standings, rules }
    }
}
