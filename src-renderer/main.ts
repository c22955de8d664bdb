import './no-eval'
import '@fontsource-variable/inter/wght.css'
import './styles/tokens.css'
import './styles/controls.css'
import './styles/layout.css'
import './styles/grid.css'
import { createPinia } from 'pinia'
import { createApp } from 'vue'
import App from './App.vue'
import { loadFonts } from './figure/fonts'
import { startUp } from './state/start-up'
import { useNotices } from './state/notices'

const app = createApp(App).use(createPinia())
const notices = useNotices()
app.config.errorHandler = notices.fail
window.addEventListener('unhandledrejection', (event) => {
  // The notice logs what is a fault, and work that was cancelled is none.
  event.preventDefault()
  notices.fail(event.reason)
})
startUp(() => {
  app.mount('#app')
  // After the first paint, which needs none of the typesetter's two megabytes.
  requestAnimationFrame(() => setTimeout(() => loadFonts().catch(notices.fail)))
}).catch(notices.fail)
