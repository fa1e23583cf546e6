//! What a plugin says about its parameters.

use anyhow::{Context, Result};

use crate::{Host, Input};

/// A parameter, as the plugin describes it.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// The number by which saved automation refers to the parameter.
    pub id: u32,
    /// The name that the user sees.
    pub name: String,
    /// The group that the parameter is listed in.
    pub group: String,
    /// The value in a new instance.
    pub default: f64,
    /// The highest value. The lowest is 0.
    pub highest: f64,
    /// Whether the parameter can have an automation lane, and in CLAP a modulator.
    pub automatable: bool,
}

/// A page of CLAP's remote controls.
#[derive(Clone, Debug)]
pub struct Page {
    /// The name that the user sees.
    pub name: String,
    /// The ids of the parameters on the page.
    pub parameters: Vec<u32>,
}

impl Host {
    /// The plugin's parameters, hidden ones too.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// The id of the parameter with this name.
    pub fn id(&self, name: &str) -> Result<u32> {
        let parameter = self.parameters.iter().find(|parameter| parameter.name == name);
        Ok(parameter.with_context(|| format!("no parameter is called {name}"))?.id)
    }

    /// A parameter's value, as the user sees it.
    pub fn show(&mut self, id: u32, value: f64) -> Result<String> {
        self.plugin.show(id, value)
    }

    /// Sets a parameter to what a user would type, when the recording reaches `sample`.
    pub fn automate(&mut self, name: &str, sample: usize, typed: impl ToString) -> Result<()> {
        let id = self.id(name)?;
        let typed = typed.to_string();
        let value = self.plugin.parse(id, &typed).with_context(|| format!("{name} cannot be {typed:?}"))?;
        self.send(sample, Input::Value(id, value));
        Ok(())
    }

    /// The pages of remote controls, which only CLAP has.
    pub fn pages(&mut self) -> Result<Vec<Page>> {
        self.plugin.pages()
    }
}
