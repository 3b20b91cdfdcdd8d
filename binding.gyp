{
  'targets': [
    {
      'target_name': 'nodencl',
      'sources': [
        '<!@(node -p "fs.readdirSync(\'src\', { recursive: true }).filter((f) => f.endsWith(\'.cpp\')).map((f) => [\'src\', ...f.split(path.sep)].join(\'/\')).sort().join(\' \')")',
      ],
      'include_dirs': ['src', '<!(node -p "require(\'node-addon-api\').include_dir")'],
      'defines': [
        'NAPI_VERSION=8',
        'NAPI_CPP_EXCEPTIONS',
        'NODE_ADDON_API_DISABLE_DEPRECATED',
        # A terminated Worker cannot take an exception, and must not abort the process for it.
        'NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS',
      ],
      'cflags_cc!': ['-fno-exceptions', '-fno-rtti'],
      'cflags_cc': ['-fexceptions', '-fvisibility=hidden'],
      'xcode_settings': {
        'GCC_ENABLE_CPP_EXCEPTIONS': 'YES',
        'GCC_ENABLE_CPP_RTTI': 'YES',
        'GCC_SYMBOLS_PRIVATE_EXTERN': 'YES',
        'MACOSX_DEPLOYMENT_TARGET': '11.0',
      },
      'msvs_settings': {
        'VCCLCompilerTool': {'ExceptionHandling': 1, 'RuntimeTypeInfo': 'true'},
      },
      'conditions': [
        ['OS=="linux"', {'libraries': ['-ldl']}],
        ['OS=="win"', {
          'defines!': ['_HAS_EXCEPTIONS=0'],
          'defines': [
            '_HAS_EXCEPTIONS=1',
            'NOMINMAX',
            'WIN32_LEAN_AND_MEAN',
            '_SILENCE_CXX20_U8PATH_DEPRECATION_WARNING',
          ],
          # Node 26 passes on the link-time optimisation of its own Clang build, which MSVC refuses.
          'configurations': {
            'Release': {
              'msvs_settings': {
                'VCCLCompilerTool': {'AdditionalOptions/': [['exclude', '^-flto']]},
                'VCLinkerTool': {'AdditionalOptions/': [['exclude', '^-flto|lldlto']]},
              },
            },
          },
        }],
      ],
    },
  ],
}
