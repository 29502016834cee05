# conda env create -f environment.yml && conda activate weibnb
name: weibnb
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - charset-normalizer>=3.3
  - click>=8.2
  - ipykernel>=6.29.5
  - ipywidgets>=8.1.2
  - jinja2>=3.1.4
  - joblib>=1.4
  - jupyterlab>=4.2
  - jupytext>=1.16.4
  - latex2mathml>=3.77
  - matplotlib>=3.9
  - mistune>=3.0.2
  - nbconvert>=7.16.6
  - nbformat>=5.10.4
  - numpy>=2.0
  - openpyxl>=3.1.3
  - pandas>=2.2.2
  - papermill>=2.6
  - pillow>=10.1
  - psutil>=5.9.8
  - pygments>=2.17
  - pyyaml>=6.0.1
  - scipy>=1.13
  - statsmodels>=0.14.2
  - tqdm>=4.66.3
  - nbgrader>=0.9.5
  - pip
  - pip:
      - --editable .
