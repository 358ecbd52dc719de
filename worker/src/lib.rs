//! Flies the chunks of a Foilborne campaign.
