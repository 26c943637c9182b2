include(${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)

localsmt_module(batch_published)
localsmt_embed(batch_published ${PROJECT_SOURCE_DIR}/results/published.csv)
