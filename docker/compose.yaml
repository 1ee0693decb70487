# Copy env.example to .env, fill it in, then `docker compose build && docker compose up -d`.

x-app: &app
  image: warningpoint:local
  init: true
  restart: unless-stopped
  stop_grace_period: 20s
  env_file: .env
  environment:
    PUBLIC_URL: https://${DOMAIN:?Set DOMAIN in .env}
    DATABASE_URL: postgres://warningpoint:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres/warningpoint
    REDIS_URL: redis://redis:6379/0
    BACKUP_DIR: /backups
  volumes: [data:/data, backups:/backups]
  networks: [default, storage]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging: &logging
    driver: local
  depends_on:
    migrate: {condition: service_completed_successfully}
    # Not "healthy": pages leave without Redis, so nothing waits for it.
    redis: {condition: service_started}

x-health: &health
  interval: 30s
  timeout: 15s
  start_period: 60s

services:
  migrate:
    <<: *app
    build: {context: .., dockerfile: docker/Dockerfile}
    command: [migrate]
    restart: "no"
    healthcheck: {disable: true}
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *app
    command: [web, --host, 0.0.0.0, --workers, "3"]
    healthcheck: {<<: *health, test: [CMD, warningpoint, alive, web]}

  page-worker:
    <<: *app
    command: [worker, page]
    deploy: {replicas: 2}
    healthcheck: {<<: *health, test: [CMD, warningpoint, alive, page]}

  callout-worker:
    <<: *app
    command: [worker, bulk]
    deploy: {replicas: 2}
    healthcheck: {<<: *health, test: [CMD, warningpoint, alive, bulk]}

  chores-worker:
    <<: *app
    command: [worker, chores]
    healthcheck: {<<: *health, test: [CMD, warningpoint, alive, chores]}

  clock:
    <<: *app
    command: [clock]
    healthcheck: {<<: *health, test: [CMD, warningpoint, alive, clock]}

  postgres:
    image: postgres:15
    restart: unless-stopped
    command: [postgres, -c, max_connections=200, -c, shared_buffers=1GB]
    shm_size: 256m
    environment:
      POSTGRES_USER: warningpoint
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes: [postgres:/var/lib/postgresql/data]
    networks: [storage]
    logging: *logging
    healthcheck:
      # Over TCP, since the image's first, temporary server answers on its socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, warningpoint]
      interval: 5s
      retries: 12

  redis:
    image: redis:7
    restart: unless-stopped
    # It holds only nudges, so it keeps nothing.
    command: [redis-server, --save, ""]
    networks: [storage]
    logging: *logging
    healthcheck: {<<: *health, test: [CMD, redis-cli, ping]}

  proxy:
    image: caddy:2
    restart: unless-stopped
    environment:
      DOMAIN: ${DOMAIN:?Set DOMAIN in .env}
      WEB: web:8000
    ports: ["80:80", "443:443"]
    volumes: [./Caddyfile:/etc/caddy/Caddyfile:ro, certificates:/data]
    networks:
      # So that the heartbeat reaches PUBLIC_URL from inside, whatever the router allows.
      default: {aliases: ["${DOMAIN}"]}
    logging: *logging
    healthcheck: {<<: *health, test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:2019/config/"]}

networks:
  storage: {internal: true}

volumes:
  data:
  backups:
  postgres:
  certificates:
