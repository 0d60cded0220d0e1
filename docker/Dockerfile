# JupyterLab with the deflow kernel, for Docker and for Binder. The build context is the top of the checkout.
ARG BASE=golang:1.26.8-bookworm
FROM ${BASE}

# Debian keeps only the current version of a package, so the release is the pin.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install --yes --no-install-recommends python3-venv \
    && rm -rf /var/lib/apt/lists/*

ARG NB_USER=jovyan
ARG NB_UID=1000
# The home folder is the checkout, so the caches live elsewhere.
ENV USER=${NB_USER} \
    HOME=/home/${NB_USER} \
    SHELL=/bin/bash \
    LANG=C.UTF-8 \
    CGO_ENABLED=0 \
    GOFLAGS=-buildvcs=false \
    GOPATH=/opt/deflow/go \
    GOCACHE=/opt/deflow/go-build \
    DEFLOW_JUPYTER=/opt/deflow/jupyter \
    JUPYTER_CONFIG_PATH=/home/${NB_USER}/kernel-setup/assets/config \
    JUPYTER_DATA_DIR=/opt/deflow/jupyter/data \
    PATH=/opt/deflow/go/bin:/opt/deflow/jupyter/venv/bin:${PATH}

# JupyterLab's terminal is a login shell, for which Debian's /etc/profile resets PATH.
RUN useradd --no-log-init --uid "${NB_UID}" --user-group --shell "${SHELL}" --home-dir "${HOME}" "${NB_USER}" \
    && install --directory --owner "${NB_USER}" --group "${NB_USER}" "${HOME}" /opt/deflow \
    && echo "export PATH='${PATH}'" >/etc/profile.d/deflow.sh

COPY --chown=${NB_USER}:${NB_USER} . ${HOME}
WORKDIR ${HOME}
USER ${NB_UID}

# Go drops cache entries that look five days old; a date in the future keeps the first cell quick in an old image.
# repo2docker starts "jupyter notebook" and asks it for /lab, which JupyterLab alone can serve.
# Binder starts JupyterLab by a command of its own, so a workspace is what opens "Start here" there.
# The last folder is made here so that a volume mounted on it belongs to the user.
RUN go install ./kernel-setup ./deflow/cmd/deflow \
    && PIP_NO_CACHE_DIR=1 kernel-setup install \
    && ln -s jupyter-lab "${DEFLOW_JUPYTER}/venv/bin/jupyter-notebook" \
    && jupyter lab workspaces import docker/workspace.json \
    && find "${GOCACHE}" -mindepth 2 -exec touch --date=2099-01-01 {} + \
    && mkdir -p "${HOME}/.cache/deflow"

EXPOSE 8888
ENTRYPOINT ["/bin/sh", "-c", "exec \"$@\"", "entrypoint"]
CMD ["kernel-setup", "lab", "--ip=0.0.0.0", "--no-browser"]
