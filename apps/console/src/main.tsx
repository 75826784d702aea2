import '@mantine/core/styles.css';
import '@mantine/charts/styles.css';
import './console.css';
import { createTheme, MantineProvider } from '@mantine/core';
import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { BrowserRouter } from 'react-router';
import { cache } from './api';
import { App } from './app';

const small = { defaultProps: { size: 'xs' } };
// Help stands below its box, so that the boxes of a row line up.
const input = { defaultProps: { size: 'xs', inputWrapperOrder: ['label', 'input', 'error', 'description'] } };
const theme = createTheme({
  primaryColor: 'indigo',
  primaryShade: 8,
  defaultRadius: 'sm',
  respectReducedMotion: true,
  fontSizes: { xs: '13px', sm: '13px', md: '14px' },
  headings: { sizes: { h1: { fontSize: '20px' }, h2: { fontSize: '15px' }, h3: { fontSize: '13px' } } },
  components: {
    Button: small,
    TextInput: input,
    NativeSelect: input,
    MultiSelect: input,
    TagsInput: input,
    Checkbox: small,
    Textarea: input,
  },
});

// The library's greys and reds are too pale for small text.
const colours = {
  '--mantine-color-dimmed': '#565e66',
  '--mantine-color-placeholder': '#6b737b',
  '--mantine-color-error': '#c02626',
};

createRoot(document.getElementById('root')!).render(
  <MantineProvider
    theme={theme}
    forceColorScheme="light"
    cssVariablesResolver={() => ({ variables: {}, dark: {}, light: colours })}
  >
    <QueryClientProvider client={cache}>
      <BrowserRouter>
        <App />
      </BrowserRouter>
    </QueryClientProvider>
  </MantineProvider>,
);
