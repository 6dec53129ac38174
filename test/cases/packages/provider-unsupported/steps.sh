# A provider that is not supported is refused by name.
catalog gem.yaml <<<'- { type: package, title: rake, parameters: { provider: gem } }'; apply gem.yaml; log ^Error
