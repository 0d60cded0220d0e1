# From the top of the checkout:
#   docker compose -f docker/compose.yaml up --build               serves JupyterLab
#   docker compose -f docker/compose.yaml run --build --rm reports  writes docker/reports/index.html
name: deflow

x-deflow: &deflow
  build:
    context: ..
    dockerfile: docker/Dockerfile
    args:
      NB_UID: ${NB_UID:-1000}
  init: true
  environment:
    - DEFLOW_OFFLINE
    - DEFLOW_QUICK
    - JUPYTER_TOKEN

services:
  lab:
    <<: *deflow
    ports:
      - "127.0.0.1:${DEFLOW_PORT:-8888}:8888"
    volumes:
      - notebooks:/home/jovyan/notebooks
      - benchmarks:/home/jovyan/.cache/deflow

  reports:
    <<: *deflow
    profiles: [reports]
    command: [kernel-setup, run, --out, /reports]
    volumes:
      - notebooks:/home/jovyan/notebooks
      - benchmarks:/home/jovyan/.cache/deflow
      - ./reports:/reports

volumes:
  notebooks: # with the store, deflow.db
  benchmarks:
