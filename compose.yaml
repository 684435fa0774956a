# One host in production, behind your own TLS proxy. docs/operations/running.md lists what .env must hold.
name: caiso-compliance

x-settings: &settings
  CELERY_BROKER_URL: redis://broker
  CAISO_EVIDENCE_URL: ${CAISO_EVIDENCE_URL:-/srv/records}
  DATABASE_URL: postgres://caiso_service:${SERVICE_PASSWORD:?}@database/caiso
  # .env holds these too, and the service must not learn them.
  OWNER_PASSWORD: ""
  POSTGRES_PASSWORD: ""

x-process: &process
  # One image for all, which `setup` builds. With one each, `up --build` would leave `command` on the old release.
  image: ${COMPOSE_PROJECT_NAME}-service
  pull_policy: never
  init: true
  env_file: .env
  environment: *settings
  volumes: [records:/srv/records, keys:/srv/keys:ro]
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    setup: {condition: service_completed_successfully}
    broker: {condition: service_started}

services:
  web:
    <<: *process
    command: [web, --host, 0.0.0.0, --processes, "4"]
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 15s
      timeout: 15s
      start_period: 60s

  worker:
    <<: *process
    command: [worker]
    deploy: {replicas: 2}

  # Shadow markets have a queue of their own, so that no deadline waits behind one.
  market-worker:
    <<: *process
    command: [worker, --queue, markets]

  scheduler:
    <<: *process
    command: [scheduler]

  # Migrates and grants as the owner, and makes the signing key if there is none.
  setup:
    <<: *process
    build: .
    entrypoint: [sh, -c]
    command: ["caiso-compliance grant_role caiso_service && caiso-compliance signing_key"]
    environment:
      <<: *settings
      DATABASE_URL: postgres://caiso_owner:${OWNER_PASSWORD:?}@database/caiso
    volumes: [records:/srv/records, keys:/srv/keys, backups:/srv/backups]
    restart: "no"
    depends_on:
      database: {condition: service_healthy}

  # For commands: docker compose run --rm command verify
  command:
    <<: *process
    profiles: [command]
    command: [help]
    volumes: [records:/srv/records, keys:/srv/keys, backups:/srv/backups]
    restart: "no"
    depends_on:
      database: {condition: service_healthy}

  database:
    image: postgres:17
    environment:
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    configs:
      - {source: roles, target: /docker-entrypoint-initdb.d/roles.sql}
    volumes: [database:/var/lib/postgresql/data]
    restart: unless-stopped
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1]
      interval: 5s
      start_period: 60s

  # It carries only ticks, so nothing is saved.
  broker:
    image: redis:7
    command: [redis-server, --save, ""]
    restart: unless-stopped

configs:
  roles:
    content: |
      CREATE ROLE caiso_owner LOGIN PASSWORD '${OWNER_PASSWORD:?}';
      CREATE ROLE caiso_service LOGIN PASSWORD '${SERVICE_PASSWORD:?}';
      CREATE DATABASE caiso OWNER caiso_owner;

volumes:
  backups:
  database:
  keys:
  records:
