//! A web page that stands alone: nothing is fetched.

use maud::{DOCTYPE, Markup, PreEscaped, html};

const STYLE: &str = include_str!("page.css");

const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";

/// One on which no script can run.
pub(super) fn page(title: &str, body: Markup) -> String {
    with_policy(title, body, POLICY)
}

/// One whose body holds a script.
pub(super) fn scripted_page(title: &str, body: Markup) -> String {
    with_policy(
        title,
        body,
        &format!("{POLICY}; script-src 'unsafe-inline'"),
    )
}

fn with_policy(title: &str, body: Markup, policy: &str) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(policy);
                title { (title) }
                style { (PreEscaped(STYLE)) }
            }
            body { (body) }
        }
    };
    page.into_string()
}
