# Our own assessment. Home Assistant grades only its built-in integrations, so the manifest claims no tier.
rules:
  # Bronze
  action-setup: done
  appropriate-polling:
    status: done
    comment: Entities are not polled. Sources are read for each plan, and other integrations' answers are cached.
  brands:
    status: done
    comment: The icon is in brand/.
  common-modules: done
  config-flow-test-coverage:
    status: done
    comment: tests/flows runs every line of config_flow.py and flows/, as pytest's --cov shows. CI doesn't measure it.
  config-flow: done
  dependency-transparency:
    status: done
    comment: highspy is under the MIT licence and numpy under the BSD licence. Both are on PyPI, with public sources.
  docs-actions: done
  docs-conditions: done
  docs-high-level-description: done
  docs-installation-instructions: done
  docs-removal-instructions: done
  docs-triggers: done
  entity-event-setup: done
  entity-unique-id: done
  has-entity-name: done
  runtime-data: done
  test-before-configure:
    status: done
    comment: The forms read the chosen price and solar sources before they accept them.
  test-before-setup:
    status: exempt
    comment: There is nothing to connect to. A home starts with the inputs that it has, because held devices can't wait.
  unique-config-entry:
    status: done
    comment: A grid meter belongs to one home, and a device to one load.

  # Silver
  action-exceptions: done
  config-entry-unloading: done
  docs-configuration-parameters: done
  docs-installation-parameters: done
  entity-unavailable:
    status: exempt
    comment: The entities show Lowtide's own plan, and must work while a device or source is out. Those raise repairs.
  integration-owner:
    status: todo
    comment: The repository has no public address yet, and so no code owner.
  log-when-unavailable:
    status: done
    comment: Each fault is logged once when its repair is raised, and once when that clears.
  parallel-updates: done
  reauthentication-flow:
    status: exempt
    comment: There are no credentials.
  test-coverage:
    status: todo
    comment: Nothing holds each module to 95 %.

  # Gold
  devices: done
  diagnostics: done
  discovery:
    status: exempt
    comment: There is no device on the network. The set-up starts from the Energy dashboard's settings.
  discovery-update-info:
    status: exempt
    comment: There is no discovery.
  docs-data-update: done
  docs-examples: done
  docs-known-limitations: done
  docs-supported-devices: done
  docs-supported-functions: done
  docs-troubleshooting: done
  docs-use-cases: done
  dynamic-devices:
    status: exempt
    comment: Each device is a load that the user adds.
  entity-category: done
  entity-device-class: done
  entity-disabled-by-default: done
  entity-translations: done
  exception-translations:
    status: done
    comment: The detail of a malformed problem, and the schemas' messages, are in English.
  icon-translations: done
  reconfiguration-flow: done
  repair-issues: done
  stale-devices:
    status: done
    comment: A load's device is removed with its subentry.

  # Platinum
  async-dependency:
    status: exempt
    comment: The dependencies only calculate. The solver runs in an executor.
  inject-websession:
    status: exempt
    comment: Lowtide makes no HTTP requests.
  strict-typing: done
