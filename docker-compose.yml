x-reshop: &reshop
  build: .
  restart: unless-stopped
  stop_grace_period: 30s
  env_file:
    - path: .env # any RESHOP_* setting
      required: false
  environment:
    RESHOP_DATABASE: ${RESHOP_DATABASE:-postgresql://reshop@database/reshop}
    RESHOP_PORT: 8000 # inside the container; the one in .env is the host's
    PGPASSWORD: ${POSTGRES_PASSWORD:?choose a database password and put it in .env}
  depends_on:
    database:
      condition: service_healthy

services:
  api:
    <<: *reshop
    command: [serve, --no-worker, --host, 0.0.0.0]
    ports: ["127.0.0.1:${RESHOP_PORT:-8000}:8000"]

  worker:
    <<: *reshop
    command: [worker]
    healthcheck:
      disable: true # it has no port; the API's /readyz covers it

  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: reshop
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a database password and put it in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, reshop]
      interval: 3s
      retries: 20

volumes:
  database:
