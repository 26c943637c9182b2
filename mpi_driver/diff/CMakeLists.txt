include(${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)

localsmt_module(batch_diff batch_report)
localsmt_embed(batch_diff page/trend.html page/trend.js)
