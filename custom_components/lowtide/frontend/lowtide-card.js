/*! Lowtide's card, built from card/ by scripts/build-card. MIT licence.
 * Includes Lit (Copyright 2017 Google LLC, BSD-3-Clause) and Material Design Icons (Pictogrammers, Apache-2.0). */
var B0=Object.defineProperty;var T0=Object.getOwnPropertyDescriptor;var v=(M,C,H)=>()=>{if(H)throw H[0];try{return M&&(C=M(M=0)),C}catch(V){throw H=[V],V}};var s=(M,C,H,V)=>{for(var L=V>1?void 0:V?T0(C,H):C,e=M.length-1,r;e>=0;e--)(r=M[e])&&(L=(V?r(C,H,L):r(L))||L);return V&&L&&B0(C,H,L),L};var Y1,J1,_2,l5,B1,v5,u,x5,E2,D2=v(()=>{Y1=globalThis,J1=Y1.ShadowRoot&&(Y1.ShadyCSS===void 0||Y1.ShadyCSS.nativeShadow)&&"adoptedStyleSheets"in Document.prototype&&"replace"in CSSStyleSheet.prototype,_2=Symbol(),l5=new WeakMap,B1=class{constructor(C,H,V){if(this._$cssResult$=!0,V!==_2)throw Error("CSSResult is not constructable. Use `unsafeCSS` or `css` instead.");this.cssText=C,this.t=H}get styleSheet(){let C=this.o,H=this.t;if(J1&&C===void 0){let V=H!==void 0&&H.length===1;V&&(C=l5.get(H)),C===void 0&&((this.o=C=new CSSStyleSheet).replaceSync(this.cssText),V&&l5.set(H,C))}return C}toString(){return this.cssText}},v5=M=>new B1(typeof M=="string"?M:M+"",void 0,_2),u=(M,...C)=>{let H=M.length===1?M[0]:C.reduce((V,L,e)=>V+(r=>{if(r._$cssResult$===!0)return r.cssText;if(typeof r=="number")return r;throw Error("Value passed to 'css' function must be a 'css' function result: "+r+". Use 'unsafeCSS' to pass non-literal values, but take care to ensure page security.")})(L)+M[e+1],M[0]);return new B1(H,M,_2)},x5=(M,C)=>{if(J1)M.adoptedStyleSheets=C.map(H=>H instanceof CSSStyleSheet?H:H.styleSheet);else for(let H of C){let V=document.createElement("style"),L=Y1.litNonce;L!==void 0&&V.setAttribute("nonce",L),V.textContent=H.cssText,M.appendChild(V)}},E2=J1?M=>M:M=>M instanceof CSSStyleSheet?(C=>{let H="";for(let V of C.cssRules)H+=V.cssText;return v5(H)})(M):M});var R0,F0,_0,E0,D0,$0,C2,s5,W0,N0,T1,R1,H2,Z5,I,F1=v(()=>{D2();D2();({is:R0,defineProperty:F0,getOwnPropertyDescriptor:_0,getOwnPropertyNames:E0,getOwnPropertySymbols:D0,getPrototypeOf:$0}=Object),C2=globalThis,s5=C2.trustedTypes,W0=s5?s5.emptyScript:"",N0=C2.reactiveElementPolyfillSupport,T1=(M,C)=>M,R1={toAttribute(M,C){switch(C){case Boolean:M=M?W0:null;break;case Object:case Array:M=M==null?M:JSON.stringify(M)}return M},fromAttribute(M,C){let H=M;switch(C){case Boolean:H=M!==null;break;case Number:H=M===null?null:Number(M);break;case Object:case Array:try{H=JSON.parse(M)}catch{H=null}}return H}},H2=(M,C)=>!R0(M,C),Z5={attribute:!0,type:String,converter:R1,reflect:!1,useDefault:!1,hasChanged:H2};Symbol.metadata??=Symbol("metadata"),C2.litPropertyMetadata??=new WeakMap;I=class extends HTMLElement{static addInitializer(C){this._$Ei(),(this.l??=[]).push(C)}static get observedAttributes(){return this.finalize(),this._$Eh&&[...this._$Eh.keys()]}static createProperty(C,H=Z5){if(H.state&&(H.attribute=!1),this._$Ei(),this.prototype.hasOwnProperty(C)&&((H=Object.create(H)).wrapped=!0),this.elementProperties.set(C,H),!H.noAccessor){let V=Symbol(),L=this.getPropertyDescriptor(C,V,H);L!==void 0&&F0(this.prototype,C,L)}}static getPropertyDescriptor(C,H,V){let{get:L,set:e}=_0(this.prototype,C)??{get(){return this[H]},set(r){this[H]=r}};return{get:L,set(r){let t=L?.call(this);e?.call(this,r),this.requestUpdate(C,t,V)},configurable:!0,enumerable:!0}}static getPropertyOptions(C){return this.elementProperties.get(C)??Z5}static _$Ei(){if(this.hasOwnProperty(T1("elementProperties")))return;let C=$0(this);C.finalize(),C.l!==void 0&&(this.l=[...C.l]),this.elementProperties=new Map(C.elementProperties)}static finalize(){if(this.hasOwnProperty(T1("finalized")))return;if(this.finalized=!0,this._$Ei(),this.hasOwnProperty(T1("properties"))){let H=this.properties,V=[...E0(H),...D0(H)];for(let L of V)this.createProperty(L,H[L])}let C=this[Symbol.metadata];if(C!==null){let H=litPropertyMetadata.get(C);if(H!==void 0)for(let[V,L]of H)this.elementProperties.set(V,L)}this._$Eh=new Map;for(let[H,V]of this.elementProperties){let L=this._$Eu(H,V);L!==void 0&&this._$Eh.set(L,H)}this.elementStyles=this.finalizeStyles(this.styles)}static finalizeStyles(C){let H=[];if(Array.isArray(C)){let V=new Set(C.flat(1/0).reverse());for(let L of V)H.unshift(E2(L))}else C!==void 0&&H.push(E2(C));return H}static _$Eu(C,H){let V=H.attribute;return V===!1?void 0:typeof V=="string"?V:typeof C=="string"?C.toLowerCase():void 0}constructor(){super(),this._$Ep=void 0,this.isUpdatePending=!1,this.hasUpdated=!1,this._$Em=null,this._$Ev()}_$Ev(){this._$ES=new Promise(C=>this.enableUpdating=C),this._$AL=new Map,this._$E_(),this.requestUpdate(),this.constructor.l?.forEach(C=>C(this))}addController(C){(this._$EO??=new Set).add(C),this.renderRoot!==void 0&&this.isConnected&&C.hostConnected?.()}removeController(C){this._$EO?.delete(C)}_$E_(){let C=new Map,H=this.constructor.elementProperties;for(let V of H.keys())this.hasOwnProperty(V)&&(C.set(V,this[V]),delete this[V]);C.size>0&&(this._$Ep=C)}createRenderRoot(){let C=this.shadowRoot??this.attachShadow(this.constructor.shadowRootOptions);return x5(C,this.constructor.elementStyles),C}connectedCallback(){this.renderRoot??=this.createRenderRoot(),this.enableUpdating(!0),this._$EO?.forEach(C=>C.hostConnected?.())}enableUpdating(C){}disconnectedCallback(){this._$EO?.forEach(C=>C.hostDisconnected?.())}attributeChangedCallback(C,H,V){this._$AK(C,V)}_$ET(C,H){let V=this.constructor.elementProperties.get(C),L=this.constructor._$Eu(C,V);if(L!==void 0&&V.reflect===!0){let e=(V.converter?.toAttribute!==void 0?V.converter:R1).toAttribute(H,V.type);this._$Em=C,e==null?this.removeAttribute(L):this.setAttribute(L,e),this._$Em=null}}_$AK(C,H){let V=this.constructor,L=V._$Eh.get(C);if(L!==void 0&&this._$Em!==L){let e=V.getPropertyOptions(L),r=typeof e.converter=="function"?{fromAttribute:e.converter}:e.converter?.fromAttribute!==void 0?e.converter:R1;this._$Em=L;let t=r.fromAttribute(H,e.type);this[L]=t??this._$Ej?.get(L)??t,this._$Em=null}}requestUpdate(C,H,V,L=!1,e){if(C!==void 0){let r=this.constructor;if(L===!1&&(e=this[C]),V??=r.getPropertyOptions(C),!((V.hasChanged??H2)(e,H)||V.useDefault&&V.reflect&&e===this._$Ej?.get(C)&&!this.hasAttribute(r._$Eu(C,V))))return;this.C(C,H,V)}this.isUpdatePending===!1&&(this._$ES=this._$EP())}C(C,H,{useDefault:V,reflect:L,wrapped:e},r){V&&!(this._$Ej??=new Map).has(C)&&(this._$Ej.set(C,r??H??this[C]),e!==!0||r!==void 0)||(this._$AL.has(C)||(this.hasUpdated||V||(H=void 0),this._$AL.set(C,H)),L===!0&&this._$Em!==C&&(this._$Eq??=new Set).add(C))}async _$EP(){this.isUpdatePending=!0;try{await this._$ES}catch(H){Promise.reject(H)}let C=this.scheduleUpdate();return C!=null&&await C,!this.isUpdatePending}scheduleUpdate(){return this.performUpdate()}performUpdate(){if(!this.isUpdatePending)return;if(!this.hasUpdated){if(this.renderRoot??=this.createRenderRoot(),this._$Ep){for(let[L,e]of this._$Ep)this[L]=e;this._$Ep=void 0}let V=this.constructor.elementProperties;if(V.size>0)for(let[L,e]of V){let{wrapped:r}=e,t=this[L];r!==!0||this._$AL.has(L)||t===void 0||this.C(L,void 0,e,t)}}let C=!1,H=this._$AL;try{C=this.shouldUpdate(H),C?(this.willUpdate(H),this._$EO?.forEach(V=>V.hostUpdate?.()),this.update(H)):this._$EM()}catch(V){throw C=!1,this._$EM(),V}C&&this._$AE(H)}willUpdate(C){}_$AE(C){this._$EO?.forEach(H=>H.hostUpdated?.()),this.hasUpdated||(this.hasUpdated=!0,this.firstUpdated(C)),this.updated(C)}_$EM(){this._$AL=new Map,this.isUpdatePending=!1}get updateComplete(){return this.getUpdateComplete()}getUpdateComplete(){return this._$ES}shouldUpdate(C){return!0}update(C){this._$Eq&&=this._$Eq.forEach(H=>this._$ET(H,this[H])),this._$EM()}updated(C){}firstUpdated(C){}};I.elementStyles=[],I.shadowRootOptions={mode:"open"},I[T1("elementProperties")]=new Map,I[T1("finalized")]=new Map,N0?.({ReactiveElement:I}),(C2.reactiveElementVersions??=[]).push("2.1.2")});function w5(M,C){if(!U2(M)||!M.hasOwnProperty("raw"))throw Error("invalid template strings array");return c5!==void 0?c5.createHTML(C):C}function i1(M,C,H=M,V){if(C===G)return C;let L=V!==void 0?H._$Co?.[V]:H._$Cl,e=D1(C)?void 0:C._$litDirective$;return L?.constructor!==e&&(L?._$AO?.(!1),e===void 0?L=void 0:(L=new e(M),L._$AT(M,H,V)),V!==void 0?(H._$Co??=[])[V]=L:H._$Cl=L),L!==void 0&&(C=i1(M,L._$AS(M,C.values),L,V)),C}var W2,u5,V2,c5,N2,U,I2,I0,t1,E1,D1,U2,b5,$2,_1,S5,h5,r1,f5,O5,y5,G2,n,B,K7,G,m,g5,e1,k5,$1,L2,p1,o1,M2,r2,e2,t2,P5,U0,B5,m1=v(()=>{W2=globalThis,u5=M=>M,V2=W2.trustedTypes,c5=V2?V2.createPolicy("lit-html",{createHTML:M=>M}):void 0,N2="$lit$",U=`lit$${Math.random().toFixed(9).slice(2)}$`,I2="?"+U,I0=`<${I2}>`,t1=document,E1=()=>t1.createComment(""),D1=M=>M===null||typeof M!="object"&&typeof M!="function",U2=Array.isArray,b5=M=>U2(M)||typeof M?.[Symbol.iterator]=="function",$2=`[ 	
\f\r]`,_1=/<(?:(!--|\/[^a-zA-Z])|(\/?[a-zA-Z][^>\s]*)|(\/?$))/g,S5=/-->/g,h5=/>/g,r1=RegExp(`>|${$2}(?:([^\\s"'>=/]+)(${$2}*=${$2}*(?:[^ 	
\f\r"'\`<>=]|("|')|))|$)`,"g"),f5=/'/g,O5=/"/g,y5=/^(?:script|style|textarea|title)$/i,G2=M=>(C,...H)=>({_$litType$:M,strings:C,values:H}),n=G2(1),B=G2(2),K7=G2(3),G=Symbol.for("lit-noChange"),m=Symbol.for("lit-nothing"),g5=new WeakMap,e1=t1.createTreeWalker(t1,129);k5=(M,C)=>{let H=M.length-1,V=[],L,e=C===2?"<svg>":C===3?"<math>":"",r=_1;for(let t=0;t<H;t++){let i=M[t],o,a,A=-1,d=0;for(;d<i.length&&(r.lastIndex=d,a=r.exec(i),a!==null);)d=r.lastIndex,r===_1?a[1]==="!--"?r=S5:a[1]!==void 0?r=h5:a[2]!==void 0?(y5.test(a[2])&&(L=RegExp("</"+a[2],"g")),r=r1):a[3]!==void 0&&(r=r1):r===r1?a[0]===">"?(r=L??_1,A=-1):a[1]===void 0?A=-2:(A=r.lastIndex-a[2].length,o=a[1],r=a[3]===void 0?r1:a[3]==='"'?O5:f5):r===O5||r===f5?r=r1:r===S5||r===h5?r=_1:(r=r1,L=void 0);let p=r===r1&&M[t+1].startsWith("/>")?" ":"";e+=r===_1?i+I0:A>=0?(V.push(o),i.slice(0,A)+N2+i.slice(A)+U+p):i+U+(A===-2?t:p)}return[w5(M,e+(M[H]||"<?>")+(C===2?"</svg>":C===3?"</math>":"")),V]},$1=class M{constructor({strings:C,_$litType$:H},V){let L;this.parts=[];let e=0,r=0,t=C.length-1,i=this.parts,[o,a]=k5(C,H);if(this.el=M.createElement(o,V),e1.currentNode=this.el.content,H===2||H===3){let A=this.el.content.firstChild;A.replaceWith(...A.childNodes)}for(;(L=e1.nextNode())!==null&&i.length<t;){if(L.nodeType===1){if(L.hasAttributes())for(let A of L.getAttributeNames())if(A.endsWith(N2)){let d=a[r++],p=L.getAttribute(A).split(U),l=/([.?@])?(.*)/.exec(d);i.push({type:1,index:e,name:l[2],strings:p,ctor:l[1]==="."?M2:l[1]==="?"?r2:l[1]==="@"?e2:o1}),L.removeAttribute(A)}else A.startsWith(U)&&(i.push({type:6,index:e}),L.removeAttribute(A));if(y5.test(L.tagName)){let A=L.textContent.split(U),d=A.length-1;if(d>0){L.textContent=V2?V2.emptyScript:"";for(let p=0;p<d;p++)L.append(A[p],E1()),e1.nextNode(),i.push({type:2,index:++e});L.append(A[d],E1())}}}else if(L.nodeType===8)if(L.data===I2)i.push({type:2,index:e});else{let A=-1;for(;(A=L.data.indexOf(U,A+1))!==-1;)i.push({type:7,index:e}),A+=U.length-1}e++}}static createElement(C,H){let V=t1.createElement("template");return V.innerHTML=C,V}};L2=class{constructor(C,H){this._$AV=[],this._$AN=void 0,this._$AD=C,this._$AM=H}get parentNode(){return this._$AM.parentNode}get _$AU(){return this._$AM._$AU}u(C){let{el:{content:H},parts:V}=this._$AD,L=(C?.creationScope??t1).importNode(H,!0);e1.currentNode=L;let e=e1.nextNode(),r=0,t=0,i=V[0];for(;i!==void 0;){if(r===i.index){let o;i.type===2?o=new p1(e,e.nextSibling,this,C):i.type===1?o=new i.ctor(e,i.name,i.strings,this,C):i.type===6&&(o=new t2(e,this,C)),this._$AV.push(o),i=V[++t]}r!==i?.index&&(e=e1.nextNode(),r++)}return e1.currentNode=t1,L}p(C){let H=0;for(let V of this._$AV)V!==void 0&&(V.strings!==void 0?(V._$AI(C,V,H),H+=V.strings.length-2):V._$AI(C[H])),H++}},p1=class M{get _$AU(){return this._$AM?._$AU??this._$Cv}constructor(C,H,V,L){this.type=2,this._$AH=m,this._$AN=void 0,this._$AA=C,this._$AB=H,this._$AM=V,this.options=L,this._$Cv=L?.isConnected??!0}get parentNode(){let C=this._$AA.parentNode,H=this._$AM;return H!==void 0&&C?.nodeType===11&&(C=H.parentNode),C}get startNode(){return this._$AA}get endNode(){return this._$AB}_$AI(C,H=this){C=i1(this,C,H),D1(C)?C===m||C==null||C===""?(this._$AH!==m&&this._$AR(),this._$AH=m):C!==this._$AH&&C!==G&&this._(C):C._$litType$!==void 0?this.$(C):C.nodeType!==void 0?this.T(C):b5(C)?this.k(C):this._(C)}O(C){return this._$AA.parentNode.insertBefore(C,this._$AB)}T(C){this._$AH!==C&&(this._$AR(),this._$AH=this.O(C))}_(C){this._$AH!==m&&D1(this._$AH)?this._$AA.nextSibling.data=C:this.T(t1.createTextNode(C)),this._$AH=C}$(C){let{values:H,_$litType$:V}=C,L=typeof V=="number"?this._$AC(C):(V.el===void 0&&(V.el=$1.createElement(w5(V.h,V.h[0]),this.options)),V);if(this._$AH?._$AD===L)this._$AH.p(H);else{let e=new L2(L,this),r=e.u(this.options);e.p(H),this.T(r),this._$AH=e}}_$AC(C){let H=g5.get(C.strings);return H===void 0&&g5.set(C.strings,H=new $1(C)),H}k(C){U2(this._$AH)||(this._$AH=[],this._$AR());let H=this._$AH,V,L=0;for(let e of C)L===H.length?H.push(V=new M(this.O(E1()),this.O(E1()),this,this.options)):V=H[L],V._$AI(e),L++;L<H.length&&(this._$AR(V&&V._$AB.nextSibling,L),H.length=L)}_$AR(C=this._$AA.nextSibling,H){for(this._$AP?.(!1,!0,H);C!==this._$AB;){let V=u5(C).nextSibling;u5(C).remove(),C=V}}setConnected(C){this._$AM===void 0&&(this._$Cv=C,this._$AP?.(C))}},o1=class{get tagName(){return this.element.tagName}get _$AU(){return this._$AM._$AU}constructor(C,H,V,L,e){this.type=1,this._$AH=m,this._$AN=void 0,this.element=C,this.name=H,this._$AM=L,this.options=e,V.length>2||V[0]!==""||V[1]!==""?(this._$AH=Array(V.length-1).fill(new String),this.strings=V):this._$AH=m}_$AI(C,H=this,V,L){let e=this.strings,r=!1;if(e===void 0)C=i1(this,C,H,0),r=!D1(C)||C!==this._$AH&&C!==G,r&&(this._$AH=C);else{let t=C,i,o;for(C=e[0],i=0;i<e.length-1;i++)o=i1(this,t[V+i],H,i),o===G&&(o=this._$AH[i]),r||=!D1(o)||o!==this._$AH[i],o===m?C=m:C!==m&&(C+=(o??"")+e[i+1]),this._$AH[i]=o}r&&!L&&this.j(C)}j(C){C===m?this.element.removeAttribute(this.name):this.element.setAttribute(this.name,C??"")}},M2=class extends o1{constructor(){super(...arguments),this.type=3}j(C){this.element[this.name]=C===m?void 0:C}},r2=class extends o1{constructor(){super(...arguments),this.type=4}j(C){this.element.toggleAttribute(this.name,!!C&&C!==m)}},e2=class extends o1{constructor(C,H,V,L,e){super(C,H,V,L,e),this.type=5}_$AI(C,H=this){if((C=i1(this,C,H,0)??m)===G)return;let V=this._$AH,L=C===m&&V!==m||C.capture!==V.capture||C.once!==V.once||C.passive!==V.passive,e=C!==m&&(V===m||L);L&&this.element.removeEventListener(this.name,this,V),e&&this.element.addEventListener(this.name,this,C),this._$AH=C}handleEvent(C){typeof this._$AH=="function"?this._$AH.call(this.options?.host??this.element,C):this._$AH.handleEvent(C)}},t2=class{constructor(C,H,V){this.element=C,this.type=6,this._$AN=void 0,this._$AM=H,this.options=V}get _$AU(){return this._$AM._$AU}_$AI(C){i1(this,C)}},P5={M:N2,P:U,A:I2,C:1,L:k5,R:L2,D:b5,V:i1,I:p1,H:o1,N:r2,U:e2,B:M2,F:t2},U0=W2.litHtmlPolyfillSupport;U0?.($1,p1),(W2.litHtmlVersions??=[]).push("3.3.3");B5=(M,C,H)=>{let V=H?.renderBefore??C,L=V._$litPart$;if(L===void 0){let e=H?.renderBefore??null;V._$litPart$=L=new p1(C.insertBefore(E1(),e),e,void 0,H??{})}return L._$AI(M),L}});var z2,h,G0,T5=v(()=>{F1();F1();m1();m1();z2=globalThis,h=class extends I{constructor(){super(...arguments),this.renderOptions={host:this},this._$Do=void 0}createRenderRoot(){let C=super.createRenderRoot();return this.renderOptions.renderBefore??=C.firstChild,C}update(C){let H=this.render();this.hasUpdated||(this.renderOptions.isConnected=this.isConnected),super.update(C),this._$Do=B5(H,this.renderRoot,this.renderOptions)}connectedCallback(){super.connectedCallback(),this._$Do?.setConnected(!0)}disconnectedCallback(){super.disconnectedCallback(),this._$Do?.setConnected(!1)}render(){return G}};h._$litElement$=!0,h.finalized=!0,z2.litElementHydrateSupport?.({LitElement:h});G0=z2.litElementPolyfillSupport;G0?.({LitElement:h});(z2.litElementVersions??=[]).push("4.2.2")});var R5=v(()=>{});var w=v(()=>{F1();m1();T5();R5()});var P,F5=v(()=>{P=M=>(C,H)=>{H!==void 0?H.addInitializer(()=>{customElements.define(M,C)}):customElements.define(M,C)}});function f(M){return(C,H)=>typeof H=="object"?Q0(M,C,H):((V,L,e)=>{let r=L.hasOwnProperty(e);return L.constructor.createProperty(e,V),r?Object.getOwnPropertyDescriptor(L,e):void 0})(M,C,H)}var z0,Q0,Q2=v(()=>{F1();z0={attribute:!0,type:String,converter:R1,reflect:!1,hasChanged:H2},Q0=(M=z0,C,H)=>{let{kind:V,metadata:L}=H,e=globalThis.litPropertyMetadata.get(L);if(e===void 0&&globalThis.litPropertyMetadata.set(L,e=new Map),V==="setter"&&((M=Object.create(M)).wrapped=!0),e.set(H.name,M),V==="accessor"){let{name:r}=H;return{set(t){let i=C.get.call(this);C.set.call(this,t),this.requestUpdate(r,i,M,!0,t)},init(t){return t!==void 0&&this.C(r,void 0,M,t),t}}}if(V==="setter"){let{name:r}=H;return function(t){let i=this[r];C.call(this,t),this.requestUpdate(r,i,M,!0,t)}}throw Error("Unsupported decorator location: "+V)}});function g(M){return f({...M,state:!0,attribute:!1})}var _5=v(()=>{Q2();});var E5=v(()=>{});var l1=v(()=>{});var D5=v(()=>{l1();});var $5=v(()=>{l1();});var W5=v(()=>{l1();});var N5=v(()=>{l1();});var I5=v(()=>{l1();});var z=v(()=>{F5();Q2();_5();E5();D5();$5();W5();N5();I5()});var v1,o2=v(()=>{"use strict";v1=M=>"plan"in M});function n2(M){let C=Object.fromEntries(Object.entries(M).filter(([,r])=>r!=null)),H={...a2,...C},V=(r,t,i)=>{if(!r)throw new Error(`${t} must be ${i}`)},{layout:L,loads:e=[]}=H;V(L==="full"||L==="compact","layout","full or compact"),V(I1.includes(H.view),"view","timeline, list or savings"),V(Array.isArray(e)&&e.every(r=>typeof r=="string"),"loads","a list of entity ids");for(let r of["title","config_entry_id"])V(typeof(H[r]??"")=="string",r,"text");for(let r of K2)V(typeof H[r]=="boolean",r,"true or false");for(let r of A2){let[t,{min:i,max:o}]=[H[r],U1[r]];V(typeof t=="number"&&t>=i&&t<=o,r,`a number from ${i} to ${o}`)}return H}function W1(M,C){return M.plan.loads.find(H=>Object.values(M.entities[H.id]??{}).includes(C))}function d2(M,{config_entry_id:C,loads:H}){return C?M.find(L=>L.id===C):M.find(L=>v1(L)&&H?.some(e=>W1(L,e)))??M.find(L=>L.state!=="disabled")??M[0]}function U5(M,C){let H=C.loads??[],V=H.length?[...new Set(H.flatMap(L=>W1(M,L)??[]))]:M.plan.loads;return{loads:C.layout==="compact"?V.slice(0,1):V,unknown:H.filter(L=>!W1(M,L))}}var N1,I1,a2,A2,U1,K2,x1=v(()=>{"use strict";o2();N1="custom:lowtide-card",I1=["timeline","list","savings"],a2={view:"timeline",layout:"full",hours_ahead:24,hours_back:4,show_summary:!0,show_price:!0,show_solar:!0,show_battery:!0,show_grid:!0},A2=["hours_ahead","hours_back"],U1={hours_ahead:{min:1,max:48},hours_back:{min:0,max:12}},K2=["show_summary","show_price","show_solar","show_battery","show_grid"]});var G5,p2,z5=v(()=>{"use strict";G5=new WeakMap,p2=class M{constructor(C){this.connection=C;this.listeners=new Set;this.attempt=0;this.failures=0;C.addEventListener("ready",()=>this.subscribe()),C.addEventListener("disconnected",()=>{this.unsubscribe=void 0,this.stop()})}static of(C){let H=G5.get(C)??new M(C);return G5.set(C,H),H}watch(C){return this.listeners.add(C),this.listeners.size===1&&this.subscribe(),()=>{this.listeners.delete(C),this.listeners.size||this.stop()}}async subscribe(){if(this.stop(),!this.listeners.size||!this.connection.connected)return;let C=this.attempt;try{let H=await this.connection.subscribeMessage(V=>C===this.attempt&&this.receive(V.homes),{type:"lowtide/subscribe_homes"},{resubscribe:!1});C===this.attempt?this.unsubscribe=H:await H()}catch(H){if(C!==this.attempt)return;this.error=typeof H=="object"&&H?H:{},this.timer=setTimeout(()=>this.subscribe(),Math.min(1e3*2**this.failures++,15e3)),this.notify()}}stop(){this.attempt++,clearTimeout(this.timer),this.unsubscribe?.().catch(()=>{}),this.unsubscribe=void 0}receive(C){this.homes=C.map(H=>({...this.homes?.find(V=>V.id===H.id),...H})),this.error=void 0,this.failures=0,this.notify()}notify(){for(let C of this.listeners)C()}}});var s1,j2=v(()=>{"use strict";z5();s1=class{constructor(C,H){this.host=C;this.onChange=H;C.addController(this)}hostConnected(){this.hostUpdate(),this.onChange()}hostUpdate(){this.unwatch||!this.host.hass||!this.host.isConnected||(this.feed=p2.of(this.host.hass.connection),this.unwatch=this.feed.watch(this.onChange))}hostDisconnected(){this.unwatch?.(),this.unwatch=void 0}}});var G1,D=v(()=>{"use strict";G1=(M,C)=>Math.ceil(M/C)*C});function K5(M){let C={day:"numeric",hour:"numeric",minute:"numeric"},H=new Intl.DateTimeFormat("en",{...C,hourCycle:"h23",timeZone:M});return V=>{let L=H.formatToParts(V),e=r=>Number(L.find(t=>t.type===r)?.value);return{day:e("day"),hour:e("hour"),minute:e("minute")}}}var Q5,m2,j5=v(()=>{"use strict";D();Q5={comma_decimal:"en-US",decimal_comma:"de",space_comma:"fr",quote_decimal:"de-CH",none:"en-US",system:void 0};m2=class{constructor({locale:C,config:H}){this.numbers=new Map;this.locale=C,this.temperatureUnit=H.unit_system.temperature,this.volumeUnit=H.unit_system.volume;let V=C.time_zone==="server"?H.time_zone:void 0,L=new Intl.DateTimeFormat(C.time_format==="system"?void 0:C.language,{hour:"numeric"}),e=C.time_format==="12"||C.time_format!=="24"&&L.resolvedOptions().hour12,r=t=>new Intl.DateTimeFormat(C.language,{...t,timeZone:V,hourCycle:e?"h12":"h23"}).format;this.time=r({hour:e?"numeric":"2-digit",minute:"2-digit"}),this.hour=e?r({hour:"numeric"}):this.time,this.weekday=r({weekday:"short"}),this.date=r({weekday:"short",day:"numeric",month:"short"}),this.wallClock=K5(V),this.homeClock=K5(H.time_zone)}period(C){let H=C.length>7?{weekday:"short",day:"numeric",month:"short"}:{month:"long",year:"numeric"};return new Intl.DateTimeFormat(this.locale.language,{...H,timeZone:"UTC"}).format(Date.parse(C))}moment(C,H){return Math.abs(C-H)>144*36e5?`${this.date(C)}, ${this.time(C)}`:this.wallClock(C).day===this.wallClock(H).day?this.time(C):`${this.weekday(C)} ${this.time(C)}`}duration(C){let H=Math.max(Math.round(C/6e4),1),V={hour:Math.floor(H*6e4/36e5),minute:H%60};return Object.entries(V).filter(([,L])=>L).map(([L,e])=>new Intl.NumberFormat(this.locale.language,{style:"unit",unit:L}).format(e)).join(" ")}number(C,H,V={}){let{number_format:L,language:e}=this.locale,r=JSON.stringify([H,V]),t=this.numbers.get(r)??new Intl.NumberFormat(L in Q5?Q5[L]:e,{...V,minimumFractionDigits:H,maximumFractionDigits:H,useGrouping:L!=="none"});return this.numbers.set(r,t),t.format(Number(C.toFixed(H))||0)}amount(C,H,V=1){return`${this.number(C,V)} ${H}`}percent(C){return this.number(C,0,{style:"unit",unit:"percent"})}money(C,H,V=Math.abs(C)<1e3?2:0){return/^[A-Z]{3}$/.test(H)?this.number(C,V,{style:"currency",currency:H}):this.amount(C,H,V)}price(C,H){let V=Math.abs(C);return this.money(C,H,V<1?3:V<100?2:0)}volume(C){return this.volumeUnit==="gal"?this.amount(C/3.785,"gal",0):this.amount(C,"L",0)}temperature(C){return this.amount(this.degrees(C),this.temperatureUnit)}band(C,H){let V=[this.degrees(C),this.degrees(H)],L=V.some(e=>Math.abs(e-Math.round(e))>.45)?1:0;return`${V.map(e=>this.number(e,L)).join("–")} ${this.temperatureUnit}`}degrees(C){return this.temperatureUnit==="°F"?C*1.8+32:C}warming(C){return this.amount(this.degrees(C)-this.degrees(0),this.temperatureUnit)}}});var q5,Z1,X5,q2,Y5,J5,C3,H3,V3,L3,M3,l2,z1,v2,r3,e3,t3,X2,i3,o3,a3,A3,Y2,n3,d3,p3,m3,l3,v3,F=v(()=>{q5="M13 11A3 3 0 1 0 10 8A3 3 0 0 0 13 11M13 7A1 1 0 1 1 12 8A1 1 0 0 1 13 7M17.11 10.86A5 5 0 0 0 17.11 5.14A2.91 2.91 0 0 1 18 5A3 3 0 0 1 18 11A2.91 2.91 0 0 1 17.11 10.86M13 13C7 13 7 17 7 17V19H19V17S19 13 13 13M9 17C9 16.71 9.32 15 13 15C16.5 15 16.94 16.56 17 17M24 17V19H21V17A5.6 5.6 0 0 0 19.2 13.06C24 13.55 24 17 24 17M8 12H5V15H3V12H0V10H3V7H5V10H8Z",Z1="M11,15H13V17H11V15M11,7H13V13H11V7M12,2C6.47,2 2,6.5 2,12A10,10 0 0,0 12,22A10,10 0 0,0 22,12A10,10 0 0,0 12,2M12,20A8,8 0 0,1 4,12A8,8 0 0,1 12,4A8,8 0 0,1 20,12A8,8 0 0,1 12,20Z",X5="M12,2L1,21H23M12,6L19.53,19H4.47M11,10V14H13V10M11,16V18H13V16",q2="M19.8 5.67C21.05 7.19 21.82 9.04 22 11H19.94C19.74 9.57 19.16 8.22 18.26 7.1L19.8 5.67M13 2.05C14.96 2.24 16.81 3 18.33 4.26L16.9 5.69C15.77 4.8 14.42 4.24 13 4.05V2.05M11 2.06C9.04 2.26 7.19 3.03 5.67 4.27L7.1 5.69C8.23 4.81 9.58 4.24 11 4.06V2.06M4.26 5.67L5.63 7.06V7.1C4.75 8.23 4.18 9.58 4 11H2C2.21 9.04 3 7.18 4.26 5.67M2 14V19L3.6 17.4C5.38 20.17 8.47 22 12 22C16.82 22 20.87 18.55 21.8 14H19.75C18.86 17.45 15.72 20 12 20C9.05 20 6.39 18.39 5 16L7 14H2M12 17L13.56 13.58L17 12L13.56 10.44L12 7L10.43 10.44L7 12L10.43 13.58L12 17Z",Y5="M9.5 18V9H8V18M12.75 18V9H11.25V18M16 18V9H14.5V18M17.03 6C18.11 6 19 6.88 19 8V19C19 20.13 18.11 21 17.03 21C17.03 21.58 16.56 22 16 22C15.5 22 15 21.58 15 21H9C9 21.58 8.5 22 8 22C7.44 22 6.97 21.58 6.97 21C5.89 21 5 20.13 5 19V8C5 6.88 5.89 6 6.97 6H9V3C9 2.42 9.46 2 10 2H14C14.54 2 15 2.42 15 3V6M10.5 3.5V6H13.5V3.5M17.03 19V8H6.97V19",J5="M23,11H20V4L15,14H18V22M12,9H4V6H12M12.67,4H11V2H5V4H3.33A1.33,1.33 0 0,0 2,5.33V20.67C2,21.4 2.6,22 3.33,22H12.67C13.4,22 14,21.4 14,20.67V5.33A1.33,1.33 0 0,0 12.67,4Z",C3="M18.92 2C18.72 1.42 18.16 1 17.5 1H6.5C5.84 1 5.29 1.42 5.08 2L3 8V16C3 16.55 3.45 17 4 17H5C5.55 17 6 16.55 6 16V15H18V16C18 16.55 18.45 17 19 17H20C20.55 17 21 16.55 21 16V8L18.92 2M6.5 12C5.67 12 5 11.33 5 10.5S5.67 9 6.5 9 8 9.67 8 10.5 7.33 12 6.5 12M17.5 12C16.67 12 16 11.33 16 10.5S16.67 9 17.5 9 19 9.67 19 10.5 18.33 12 17.5 12M5 7L6.5 2.5H17.5L19 7H5M7 20H11V18L17 21H13V23L7 20Z",H3="M5,6H23V18H5V6M14,9A3,3 0 0,1 17,12A3,3 0 0,1 14,15A3,3 0 0,1 11,12A3,3 0 0,1 14,9M9,8A2,2 0 0,1 7,10V14A2,2 0 0,1 9,16H19A2,2 0 0,1 21,14V10A2,2 0 0,1 19,8H9M1,10H3V20H19V22H1V10Z",V3="M4 19V20H22V22H2V2H4V17C7 17 10 15 12.1 11.4C15.1 6.4 18.4 4 22 4V6C19.2 6 16.5 8.1 13.9 12.5C11.3 16.6 7.7 19 4 19Z",L3="M7.41,8.58L12,13.17L16.59,8.58L18,10L12,16L6,10L7.41,8.58Z",M3="M14.47 15.08L11 13V7H12.5V12.25L15.58 14.08C15.17 14.36 14.79 14.7 14.47 15.08M13.08 19.92C12.72 19.97 12.37 20 12 20C7.58 20 4 16.42 4 12S7.58 4 12 4 20 7.58 20 12C20 12.37 19.97 12.72 19.92 13.08C20.61 13.18 21.25 13.4 21.84 13.72C21.94 13.16 22 12.59 22 12C22 6.5 17.5 2 12 2S2 6.5 2 12C2 17.5 6.47 22 12 22C12.59 22 13.16 21.94 13.72 21.84C13.4 21.25 13.18 20.61 13.08 19.92M18 15V18H15V20H18V23H20V20H23V18H20V15H18Z",l2="M19,6.41L17.59,5L12,10.59L6.41,5L5,6.41L10.59,12L5,17.59L6.41,19L12,13.41L17.59,19L19,17.59L13.41,12L19,6.41Z",z1="M14.4,6H20V16H13L12.6,14H7V21H5V4H14L14.4,6M14,14H16V12H18V10H16V8H14V10L13,8V6H11V8H9V6H7V8H9V10H7V12H9V10H11V12H13V10L14,12V14M11,10V8H13V10H11M14,10H16V12H14V10Z",v2="M12 20L5 20V12H2L12 3L14.78 5.5H14V7.17C12.84 7.58 12 8.7 12 10V20M15 9H16V7.5H20V9H21C21.55 9 22 9.45 22 10V21C22 21.55 21.55 22 21 22H15C14.45 22 14 21.55 14 21V10C14 9.45 14.45 9 15 9M16 11V14H20V11H16Z",r3="M11,9H13V7H11M12,20C7.59,20 4,16.41 4,12C4,7.59 7.59,4 12,4C16.41,4 20,7.59 20,12C20,16.41 16.41,20 12,20M12,2A10,10 0 0,0 2,12A10,10 0 0,0 12,22A10,10 0 0,0 22,12A10,10 0 0,0 12,2M11,17H13V11H11V17Z",e3="M7,10L12,15L17,10H7Z",t3="M13,16V8H15V16H13M9,16V8H11V16H9M12,2A10,10 0 0,1 22,12A10,10 0 0,1 12,22A10,10 0 0,1 2,12A10,10 0 0,1 12,2M12,4A8,8 0 0,0 4,12A8,8 0 0,0 12,20A8,8 0 0,0 20,12A8,8 0 0,0 12,4Z",X2="M8,5.14V19.14L19,12.14L8,5.14Z",i3="M16,7V3H14V7H10V3H8V7H8C7,7 6,8 6,9V14.5L9.5,18V21H14.5V18L18,14.5V9C18,8 17,7 16,7Z",o3="M16 7V3H14V7H10V3H8V7C7 7 6 8 6 9V14.5L9.5 18V21H14.5V18L18 14.5V9C18 8 17 7 16 7M16 13.67L13.09 16.59L12.67 17H11.33L10.92 16.59L8 13.67V9.09C8 9.06 8.06 9 8.09 9H15.92C15.95 9 16 9.06 16 9.09V13.67Z",a3="M7.95,3L6.53,5.19L7.95,7.4H7.94L5.95,10.5L4.22,9.6L5.64,7.39L4.22,5.19L6.22,2.09L7.95,3M13.95,2.89L12.53,5.1L13.95,7.3L13.94,7.31L11.95,10.4L10.22,9.5L11.64,7.3L10.22,5.1L12.22,2L13.95,2.89M20,2.89L18.56,5.1L20,7.3V7.31L18,10.4L16.25,9.5L17.67,7.3L16.25,5.1L18.25,2L20,2.89M2,22V14A2,2 0 0,1 4,12H20A2,2 0 0,1 22,14V22H20V20H4V22H2M6,14A1,1 0 0,0 5,15V17A1,1 0 0,0 6,18A1,1 0 0,0 7,17V15A1,1 0 0,0 6,14M10,14A1,1 0 0,0 9,15V17A1,1 0 0,0 10,18A1,1 0 0,0 11,17V15A1,1 0 0,0 10,14M14,14A1,1 0 0,0 13,15V17A1,1 0 0,0 14,18A1,1 0 0,0 15,17V15A1,1 0 0,0 14,14M18,14A1,1 0 0,0 17,15V17A1,1 0 0,0 18,18A1,1 0 0,0 19,17V15A1,1 0 0,0 18,14Z",A3="M13.13 22.19L11.5 18.36C13.07 17.78 14.54 17 15.9 16.09L13.13 22.19M5.64 12.5L1.81 10.87L7.91 8.1C7 9.46 6.22 10.93 5.64 12.5M19.22 4C19.5 4 19.75 4 19.96 4.05C20.13 5.44 19.94 8.3 16.66 11.58C14.96 13.29 12.93 14.6 10.65 15.47L8.5 13.37C9.42 11.06 10.73 9.03 12.42 7.34C15.18 4.58 17.64 4 19.22 4M19.22 2C17.24 2 14.24 2.69 11 5.93C8.81 8.12 7.5 10.53 6.65 12.64C6.37 13.39 6.56 14.21 7.11 14.77L9.24 16.89C9.62 17.27 10.13 17.5 10.66 17.5C10.89 17.5 11.13 17.44 11.36 17.35C13.5 16.53 15.88 15.19 18.07 13C23.73 7.34 21.61 2.39 21.61 2.39S20.7 2 19.22 2M14.54 9.46C13.76 8.68 13.76 7.41 14.54 6.63S16.59 5.85 17.37 6.63C18.14 7.41 18.15 8.68 17.37 9.46C16.59 10.24 15.32 10.24 14.54 9.46M8.88 16.53L7.47 15.12L8.88 16.53M6.24 22L9.88 18.36C9.54 18.27 9.21 18.12 8.91 17.91L4.83 22H6.24M2 22H3.41L8.18 17.24L6.76 15.83L2 20.59V22M2 19.17L6.09 15.09C5.88 14.79 5.73 14.47 5.64 14.12L2 17.76V19.17Z",Y2="M16,18H18V6H16M6,18L14.5,12L6,6V18Z",n3="M20.79,13.95L18.46,14.57L16.46,13.44V10.56L18.46,9.43L20.79,10.05L21.31,8.12L19.54,7.65L20,5.88L18.07,5.36L17.45,7.69L15.45,8.82L13,7.38V5.12L14.71,3.41L13.29,2L12,3.29L10.71,2L9.29,3.41L11,5.12V7.38L8.5,8.82L6.5,7.69L5.92,5.36L4,5.88L4.47,7.65L2.7,8.12L3.22,10.05L5.55,9.43L7.55,10.56V13.45L5.55,14.58L3.22,13.96L2.7,15.89L4.47,16.36L4,18.12L5.93,18.64L6.55,16.31L8.55,15.18L11,16.62V18.88L9.29,20.59L10.71,22L12,20.71L13.29,22L14.7,20.59L13,18.88V16.62L15.5,15.17L17.5,16.3L18.12,18.63L20,18.12L19.53,16.35L21.3,15.88L20.79,13.95M9.5,10.56L12,9.11L14.5,10.56V13.44L12,14.89L9.5,13.44V10.56Z",d3="M8.28,5.45L6.5,4.55L7.76,2H16.23L17.5,4.55L15.72,5.44L15,4H9L8.28,5.45M18.62,8H14.09L13.3,5H10.7L9.91,8H5.38L4.1,10.55L5.89,11.44L6.62,10H17.38L18.1,11.45L19.89,10.56L18.62,8M17.77,22H15.7L15.46,21.1L12,15.9L8.53,21.1L8.3,22H6.23L9.12,11H11.19L10.83,12.35L12,14.1L13.16,12.35L12.81,11H14.88L17.77,22M11.4,15L10.5,13.65L9.32,18.13L11.4,15M14.68,18.12L13.5,13.64L12.6,15L14.68,18.12Z",p3="M14.83,11.17C16.39,12.73 16.39,15.27 14.83,16.83C13.27,18.39 10.73,18.39 9.17,16.83L14.83,11.17M6,2H18A2,2 0 0,1 20,4V20A2,2 0 0,1 18,22H6A2,2 0 0,1 4,20V4A2,2 0 0,1 6,2M7,4A1,1 0 0,0 6,5A1,1 0 0,0 7,6A1,1 0 0,0 8,5A1,1 0 0,0 7,4M10,4A1,1 0 0,0 9,5A1,1 0 0,0 10,6A1,1 0 0,0 11,5A1,1 0 0,0 10,4M12,8A6,6 0 0,0 6,14A6,6 0 0,0 12,20A6,6 0 0,0 18,14A6,6 0 0,0 12,8Z",m3="M8 2C6.89 2 6 2.89 6 4V16C6 17.11 6.89 18 8 18H9V20H6V22H9C10.11 22 11 21.11 11 20V18H13V20C13 21.11 13.89 22 15 22H18V20H15V18H16C17.11 18 18 17.11 18 16V4C18 2.89 17.11 2 16 2H8M12 4.97A2 2 0 0 1 14 6.97A2 2 0 0 1 12 8.97A2 2 0 0 1 10 6.97A2 2 0 0 1 12 4.97M10 14.5H14V16H10V14.5Z",l3="M20,12H22V14H20C18.62,14 17.26,13.65 16,13C13.5,14.3 10.5,14.3 8,13C6.74,13.65 5.37,14 4,14H2V12H4C5.39,12 6.78,11.53 8,10.67C10.44,12.38 13.56,12.38 16,10.67C17.22,11.53 18.61,12 20,12M20,6H22V8H20C18.62,8 17.26,7.65 16,7C13.5,8.3 10.5,8.3 8,7C6.74,7.65 5.37,8 4,8H2V6H4C5.39,6 6.78,5.53 8,4.67C10.44,6.38 13.56,6.38 16,4.67C17.22,5.53 18.61,6 20,6M20,18H22V20H20C18.62,20 17.26,19.65 16,19C13.5,20.3 10.5,20.3 8,19C6.74,19.65 5.37,20 4,20H2V18H4C5.39,18 6.78,17.53 8,16.67C10.44,18.38 13.56,18.38 16,16.67C17.22,17.53 18.61,18 20,18Z",v3="M3.55 19.09L4.96 20.5L6.76 18.71L5.34 17.29M12 6C8.69 6 6 8.69 6 12S8.69 18 12 18 18 15.31 18 12C18 8.68 15.31 6 12 6M20 13H23V11H20M17.24 18.71L19.04 20.5L20.45 19.09L18.66 17.29M20.45 5L19.04 3.6L17.24 5.39L18.66 6.81M13 1H11V4H13M6.76 5.39L4.96 3.6L3.55 5L5.34 6.81L6.76 5.39M1 13H4V11H1M13 20H11V23H13"});var x3,K0,j,x2=v(()=>{"use strict";D();x3=15*6e4,K0=46,j=class{constructor(C,H,V){this.start=C;this.now=H;this.end=V}x(C){let H=(C-this.start)/(this.end-this.start);return Math.round(Math.min(Math.max(H,0),1)*1e4)/100}instantAt(C){return this.start+Math.min(Math.max(C,0),1)*(this.end-this.start)}overlaps(C,H){return H>=this.start&&C<this.end}ticks(C,H){let V=H*36e5/(this.end-this.start),L=[1,2,3,4,6,12].find(r=>r*V>=K0)??24,e=[];for(let r=G1(this.start,x3);r<=this.end;){let{hour:t,minute:i}=C.wallClock(r),o=t===0,a=o?C.weekday(r):C.hour(r),A=L>1&&r-(e.at(-1)?.at??0)<=36e5;i===0&&t%L===0&&!A&&e.push({at:r,label:a,isMidnight:o}),r+=i===0?36e5:x3}return e}}});function Q(M,C){return(C??[]).map((H,V)=>{let L=Date.parse(M.start[V]??"");return{start:L,end:L+M.slot_minutes*6e4,value:H}})}function J2(M,C){return M.find(H=>H.start<=C&&C<H.end)}function j0(M,C,H){let V=[];for(let L of[...M.samples,M.latest]){let[e,r]=[Math.min(Date.parse(L.at),H),C(L)];if(r==null)continue;let t=V.at(-1);t&&e-(t.at(-1)?.at??0)<=s3?t.push({at:e,value:r}):V.push([{at:e,value:r}])}return V}function u1(M,C,H,V,L,e=1/0){let r=j0(M,H,C),t=Q(M.plan,V).map(({start:d,end:p,value:l})=>({at:d+L*(p-d),value:l})).filter(d=>d.at>C),i=r.at(-1)?.at(-1),o=i&&C-i.at<=s3?i.value:void 0;o!==void 0&&r.at(-1)?.push({at:C,value:o});let[a]=t;if(!a)return{measured:r,expected:[]};let A=o!==void 0&&Math.abs(o-a.value)<=e;return{measured:r,expected:[{at:C,value:A?o:a.value},...t]}}function q({measured:M,expected:C},H){for(let V of[...M,C]){let L=V.findIndex(t=>t.at>=H),[e,r]=[V[L-1],V[L]];if(r?.at===H)return r.value;if(e&&r)return e.value+(r.value-e.value)*(H-e.at)/(r.at-e.at)}}function C5(M,C,H){let V=L=>{let e=q({measured:[],expected:M},L);return e===void 0?[]:[{at:L,value:e}]};return[...V(C),...M.filter(({at:L})=>C<L&&L<H),...V(H)]}function Z3({plan:M,samples:C}){let H=Q(M,M.import_price).map((e,r)=>({...e,isEstimated:M.price_estimated[r]??!1})),V=M.slot_minutes*6e4,L=new Map;for(let{at:e,import_price:r}of C){let t=Math.floor(Date.parse(e)/V)*V;r!==null&&t<(H[0]?.start??1/0)&&L.set(t,{start:t,end:t+V,value:r,isEstimated:!1})}return[...L.values(),...H]}var s3,Q1=v(()=>{"use strict";D();s3=16*6e4});function q0(M,C){return{key:M.start,stage:M.under_way?"running":"past",start:Math.min(Date.parse(M.start),C),end:M.under_way?C:Math.min(Date.parse(M.end),C),energyKwh:M.energy_kwh,cost:M.cost,reason:M.reason,isEstimated:!1,why:null,powerKw:[]}}function X0(M,C,H,V){let[L,e]=[Math.max(Date.parse(H.start),V),Date.parse(H.end)],r=a=>Q(M.plan,a).filter(A=>A.end>L&&A.start<e),t=a=>a.end-Math.max(a.start,L),i=r(C.power_kw),o=L===V;return{key:H.id,stage:"planned",start:L,end:e,energyKwh:o?u3(i,a=>a.value*t(a)/36e5):H.energy_kwh,cost:o?u3(r(C.cost),a=>a.value*t(a)/(a.end-a.start)):H.cost,reason:H.reason,isEstimated:H.price_estimated,why:H.why,powerKw:i}}function c3(M,C,H){let V=(M.past_runs[C.id]??[]).map(i=>q0(i,H)),L=C.runs.filter(i=>Date.parse(i.end)>H).map(i=>X0(M,C,i,H)),[e,r]=[V.at(-1),L[0]];if(r?.start===H&&C.run&&C.kind!=="appliance"&&(r.reason=C.reason),e?.stage!=="running"||r?.start!==H)return[...V,...L];let t={...r,key:e.key,stage:"running",start:e.start,energyKwh:e.energyKwh+r.energyKwh,cost:e.cost===null?null:e.cost+(r.cost??0),reason:C.kind==="appliance"?e.reason:r.reason};return[...V.slice(0,-1),t,...L.slice(1)]}var u3,c1,s2,K1=v(()=>{"use strict";Q1();D();u3=(M,C)=>M.reduce((H,V)=>H+C(V),0);c1=M=>M.find(C=>C.stage==="running"),s2=(M,C)=>M.find(H=>H.stage==="planned"&&H.start>C)});var S3,h3=v(()=>{"use strict";S3={description:"Wann deine Geräte laufen und warum: Preise, Sonne, Batterie und alle Verbraucher auf einer Zeitachse.",now:"Jetzt",next:"Als Nächstes",saved:"Gespart",nothing_running:"Nichts läuft",nothing_planned:"Nichts geplant",until:"bis {time}",in:"in {duration}",planned_saving:"Geplant: {money}",price:"Preis",solar:"Solar",battery:"Batterie",time_axis:"Zeit. Die Pfeiltasten zeigen die Werte zu anderen Zeiten.",estimated:"Geschätzt",measured:"Gemessen",predicted:"Erwartet",band:"Komfortbereich",past:"Gelaufen",planned:"Geplant",running:"Läuft",on:"An",off:"Aus",starts:"Start {time}",by_hand_until:"Manuell bis {time}",by_itself:"Nicht von Lowtide gestartet",price_estimated:"Der Preis ist geschätzt",plan_only:"Nur Planung",run_now:"Jetzt starten",skip:"{duration} aussetzen",boost:"Aufheizen",stop_boost:"Aufheizen beenden",resume:"Zurück zur Automatik",schedule:"Einplanen",cancel:"Abbrechen",finish_by:"Fertig bis",timeline:"Verlauf",list:"Liste",savings:"Ersparnis",grid:"Netz",importing:"{power} Bezug",exporting:"{power} Einspeisung",house:"Haus {power}",why_now:"jetzt {price}",why_then:"{price} je kWh",why_other:"{price} um {time}",why_end_of_peak:"aber {price} um {time}",why_solar_surplus:"Sonnenüberschuss um {time}",why_from_battery:"die Batterie um {time}",then_at:"am Ende {level}",hot_water_left:"{volume} Warmwasser",showers:"{count} Duschen",one_shower:"1 Dusche",target:"Ziel",target_by:"{target} bis {time}",leaves:"Abfahrt",cancel_trip:"Fahrt abbrechen",guests:"Mehr Warmwasser bis",full_by:"{name} ist bis {time} voll.",away:"Abwesend",back_on:"Zurück am",confirm:"Übernehmen",away_until:"Abwesend bis {time}. Bis dahin sind Wasser und Räume wieder angenehm.",back_home:"Wieder da",only_shown:"Lowtide zeigt diesen Verbraucher nur an. Diese Knöpfe ändern seinen Plan und schalten ihn nicht.",let_control:"Lowtide steuern lassen",learned:"Was gelernt wurde",nothing_learned:"Noch wurde nichts gelernt.",last_day_temperature:"Temperatur, eine Stunde vorhergesagt",last_day_hot_water:"Warmwasser je Stunde",read:"Laut Messwerten",waiting:"Lädt…",no_answer:"Das lässt sich gerade nicht laden.",days:"Tage",months:"Monate",nothing_saved:"Noch wurde nichts gezählt.",price_paid:"Preis je kWh",would_save:"Steuern hätte etwa {money} gespart",paid_beside_mean:"Die Verbraucher zahlten {paid} je kWh, der mittlere Preis war {mean}.",estimate_note:"≈ ist geschätzt, weil der Verbraucher keinen Leistungssensor hat.",battery_fault:"Der Batteriemodus „{mode}“ funktioniert nicht.",from_now:"ab jetzt",from:"ab {time}",shortfall_too_cold:"{name} wird {from} um bis zu {amount} zu kalt.",shortfall_too_warm:"{name} wird {from} um bis zu {amount} zu warm.",shortfall_energy_missing:"{name} bekommt {amount} weniger als nötig.",shortfall_late:"{name} wird {amount} zu spät fertig.",shortfall_quiet_hours:"{name} läuft {amount} in der Ruhezeit.",shortfall_overlap:"{name} läuft {from} gleichzeitig mit einem Verbraucher, den es meiden soll.",shortfall_over_limit:"Das Haus bezieht {from} bis zu {amount} mehr als erlaubt.",shortfall_battery_low:"Die Batterie liegt {from} bis zu {amount} unter ihrer Reserve.",shortfall:"{name} verfehlt {from} ein Ziel.",status_no_prices:"Ohne Preise lässt sich der Plan nicht erneuern. Prüfe die Preisquelle.",status_failed:"Die Planung ist fehlgeschlagen. Einzelheiten stehen im Protokoll.",status_fallback:"Dieser Plan stammt vom Ersatzplaner und spart vielleicht weniger.",status_starting:"Der erste Plan wird erstellt …",automatic_off:"Die automatische Steuerung ist aus: Lowtide plant, schaltet aber nichts.",turn_on:"Einschalten",offline:"Warten auf Home Assistant. Dies ist der letzte bekannte Plan.",unknown_load:"{entity} gehört zu keinem Verbraucher dieses Zuhauses.",loading:"Der Plan wird geladen",no_home:"Kein Zuhause vorhanden",no_home_hint:"Richte Lowtide mit deinem Strompreis ein, dann erscheint hier der Plan.",no_home_for_user:"Lowtide ist nicht eingerichtet, oder du darfst es nicht sehen. Frage einen Administrator.",home_gone_hint:"Das Zuhause dieser Karte wurde entfernt. Bearbeite die Karte und wähle ein anderes.",set_up:"Lowtide einrichten",no_loads:"Noch keine Verbraucher",no_loads_hint:"Füge Warmwasser, Heizung oder Kühlung, ein Haushaltsgerät oder einen flexiblen Verbraucher hinzu.",add_load:"Verbraucher hinzufügen",home_failed:"{name} konnte nicht starten",home_disabled:"{name} ist deaktiviert",not_planning:"Lowtide plant und schaltet in diesem Zuhause nichts.",open_settings:"Einstellungen öffnen",error:"Der Plan lässt sich nicht laden",retry:"Erneut versuchen",option_title:"Titel",option_layout:"Layout",option_full:"Ganzer Plan",option_compact:"Kompakt: ein Verbraucher",option_config_entry_id:"Zuhause",option_loads:"Verbraucher",option_loads_hint:"Leer lassen, um alle zu zeigen.",option_load:"Verbraucher",option_view:"Öffnet mit",option_show_grid:"Netz und Haus zeigen",option_hours_ahead:"Stunden voraus",option_hours_back:"Stunden zurück",option_show_summary:"Übersicht zeigen",option_show_price:"Preis zeigen",option_show_solar:"Solar zeigen",option_show_battery:"Batterie zeigen"}});var Z2,f3=v(()=>{"use strict";Z2={description:"When your devices run, and why: prices, sun, battery and each load on one time axis.",now:"Now",next:"Next",saved:"Saved",nothing_running:"Nothing running",nothing_planned:"Nothing planned",until:"until {time}",in:"in {duration}",planned_saving:"Planned: {money}",price:"Price",solar:"Solar",battery:"Battery",time_axis:"Time. The arrow keys show the values at other times.",estimated:"Estimated",measured:"Measured",predicted:"Predicted",band:"Comfort band",past:"Ran",planned:"Planned",running:"Running",on:"On",off:"Off",starts:"Starts {time}",by_hand_until:"Set by hand until {time}",by_itself:"Not started by Lowtide",price_estimated:"The price is an estimate",plan_only:"Plan only",run_now:"Run now",skip:"Skip {duration}",boost:"Boost",stop_boost:"Stop boost",resume:"Resume automatic",schedule:"Schedule",cancel:"Cancel",finish_by:"Finish by",timeline:"Timeline",list:"List",savings:"Savings",grid:"Grid",importing:"{power} in",exporting:"{power} out",house:"house {power}",why_now:"{price} now",why_then:"{price} a kWh",why_other:"{price} at {time}",why_end_of_peak:"but {price} at {time}",why_solar_surplus:"spare sun at {time}",why_from_battery:"the battery at {time}",then_at:"{level} at the end",hot_water_left:"{volume} of hot water",showers:"{count} showers",one_shower:"1 shower",target:"Target",target_by:"{target} by {time}",leaves:"Leaves",cancel_trip:"Cancel trip",guests:"More hot water by",full_by:"{name} will be full by {time}.",away:"Away",back_on:"Back on",confirm:"Set",away_until:"Away until {time}. Water and rooms will be comfortable again by then.",back_home:"We're back",only_shown:"Lowtide only shows this load. These buttons change its plan, and don't switch it.",let_control:"Let Lowtide control it",learned:"What it has learned",nothing_learned:"Nothing has been learned yet.",last_day_temperature:"Temperature, predicted an hour ahead",last_day_hot_water:"Hot water by the hour",read:"From the readings",waiting:"Loading…",no_answer:"This can't be loaded now.",days:"Days",months:"Months",nothing_saved:"Nothing has been counted yet.",price_paid:"Paid a kWh",would_save:"Steering would have saved about {money}",paid_beside_mean:"The loads paid {paid} a kWh, where the mean price was {mean}.",estimate_note:"≈ is an estimate, as the load has no power sensor.",battery_fault:"The battery's mode “{mode}” doesn't work.",from_now:"starting now",from:"from {time}",shortfall_too_cold:"{name} will be up to {amount} too cold, {from}.",shortfall_too_warm:"{name} will be up to {amount} too warm, {from}.",shortfall_energy_missing:"{name} will get {amount} less than it needs.",shortfall_late:"{name} will finish {amount} late.",shortfall_quiet_hours:"{name} will run for {amount} in its quiet hours.",shortfall_overlap:"{name} will run together with a load that it should avoid, {from}.",shortfall_over_limit:"The home will draw up to {amount} more than its limit, {from}.",shortfall_battery_low:"The battery will be up to {amount} under its reserve, {from}.",shortfall:"{name} will miss a goal, {from}.",status_no_prices:"There are no prices, so the plan can't be renewed. Check the price source.",status_failed:"Planning failed. The log has the details.",status_fallback:"This plan is from the fallback planner, and may save less.",status_starting:"Making the first plan…",automatic_off:"Automatic control is off: Lowtide plans, but switches nothing.",turn_on:"Turn on",offline:"Waiting for Home Assistant. This is the last known plan.",unknown_load:"{entity} is not part of a load of this home.",loading:"Loading the plan",no_home:"No home to show",no_home_hint:"Set up Lowtide with your electricity price, and the plan appears here.",no_home_for_user:"Lowtide isn't set up, or you may not see it. Ask an administrator.",home_gone_hint:"This card's home has been removed. Edit the card to choose another.",set_up:"Set up Lowtide",no_loads:"No loads yet",no_loads_hint:"Add a water heater, heating or cooling, an appliance, a car or a flexible load.",add_load:"Add a load",home_failed:"{name} could not start",home_disabled:"{name} is disabled",not_planning:"Lowtide neither plans nor switches anything in this home.",open_settings:"Open settings",error:"The plan can't be loaded",retry:"Try again",option_title:"Title",option_layout:"Layout",option_full:"Whole plan",option_compact:"Compact: one load",option_config_entry_id:"Home",option_loads:"Loads",option_loads_hint:"Leave this empty to show all.",option_load:"Load",option_view:"Opens on",option_show_grid:"Show grid and house",option_hours_ahead:"Hours ahead",option_hours_back:"Hours back",option_show_summary:"Show summary",option_show_price:"Show price",option_show_solar:"Show solar",option_show_battery:"Show battery"}});var O3,g3=v(()=>{"use strict";O3={description:"Wanneer je apparaten draaien en waarom: prijzen, zon, batterij en alle verbruikers op één tijdas.",now:"Nu",next:"Hierna",saved:"Bespaard",nothing_running:"Niets aan",nothing_planned:"Niets gepland",until:"tot {time}",in:"over {duration}",planned_saving:"Gepland: {money}",price:"Prijs",solar:"Zon",battery:"Batterij",time_axis:"Tijd. De pijltoetsen tonen de waarden op andere tijden.",estimated:"Geschat",measured:"Gemeten",predicted:"Verwacht",band:"Comfortbereik",past:"Gedraaid",planned:"Gepland",running:"Draait",on:"Aan",off:"Uit",starts:"Start {time}",by_hand_until:"Handmatig tot {time}",by_itself:"Niet door Lowtide gestart",price_estimated:"De prijs is een schatting",plan_only:"Alleen plannen",run_now:"Nu starten",skip:"{duration} overslaan",boost:"Opwarmen",stop_boost:"Opwarmen stoppen",resume:"Automatisch hervatten",schedule:"Inplannen",cancel:"Annuleren",finish_by:"Klaar om",timeline:"Tijdlijn",list:"Lijst",savings:"Besparing",grid:"Net",importing:"{power} afname",exporting:"{power} terug",house:"huis {power}",why_now:"nu {price}",why_then:"{price} per kWh",why_other:"{price} om {time}",why_end_of_peak:"maar {price} om {time}",why_solar_surplus:"zonneoverschot om {time}",why_from_battery:"de batterij om {time}",then_at:"{level} aan het eind",hot_water_left:"{volume} warm water",showers:"{count} douches",one_shower:"1 douche",target:"Doel",target_by:"{target} om {time}",leaves:"Vertrek",cancel_trip:"Rit annuleren",guests:"Meer warm water om",full_by:"{name} is vol om {time}.",away:"Afwezig",back_on:"Terug op",confirm:"Instellen",away_until:"Afwezig tot {time}. Dan zijn water en kamers weer op temperatuur.",back_home:"Weer thuis",only_shown:"Lowtide toont dit apparaat alleen. Deze knoppen wijzigen het plan en schakelen niets.",let_control:"Laat Lowtide sturen",learned:"Wat er is geleerd",nothing_learned:"Er is nog niets geleerd.",last_day_temperature:"Temperatuur, een uur vooruit voorspeld",last_day_hot_water:"Warm water per uur",read:"Volgens de metingen",waiting:"Laden…",no_answer:"Dit kan nu niet worden geladen.",days:"Dagen",months:"Maanden",nothing_saved:"Er is nog niets geteld.",price_paid:"Prijs per kWh",would_save:"Sturen had ongeveer {money} bespaard",paid_beside_mean:"De apparaten betaalden {paid} per kWh, bij een gemiddelde prijs van {mean}.",estimate_note:"≈ is een schatting, omdat het apparaat geen vermogenssensor heeft.",battery_fault:"De batterijmodus ‘{mode}’ werkt niet.",from_now:"vanaf nu",from:"vanaf {time}",shortfall_too_cold:"{name} wordt {from} tot {amount} te koud.",shortfall_too_warm:"{name} wordt {from} tot {amount} te warm.",shortfall_energy_missing:"{name} krijgt {amount} minder dan nodig.",shortfall_late:"{name} is {amount} te laat klaar.",shortfall_quiet_hours:"{name} draait {amount} in de stille uren.",shortfall_overlap:"{name} draait {from} tegelijk met een verbruiker die het moet mijden.",shortfall_over_limit:"Het huis neemt {from} tot {amount} meer af dan de limiet.",shortfall_battery_low:"De batterij zit {from} tot {amount} onder de reserve.",shortfall:"{name} mist {from} een doel.",status_no_prices:"Zonder prijzen kan het plan niet worden vernieuwd. Controleer de prijsbron.",status_failed:"Het plannen is mislukt. De details staan in het logboek.",status_fallback:"Dit plan komt van de reserveplanner en bespaart mogelijk minder.",status_starting:"Het eerste plan wordt gemaakt…",automatic_off:"Automatische besturing staat uit: Lowtide plant, maar schakelt niets.",turn_on:"Inschakelen",offline:"Wachten op Home Assistant. Dit is het laatst bekende plan.",unknown_load:"{entity} hoort niet bij een verbruiker van dit huis.",loading:"Het plan wordt geladen",no_home:"Geen huis om te tonen",no_home_hint:"Stel Lowtide in met je stroomprijs, dan verschijnt het plan hier.",no_home_for_user:"Lowtide is niet ingesteld, of je mag het niet zien. Vraag een beheerder.",home_gone_hint:"Het huis van deze kaart is verwijderd. Bewerk de kaart en kies een ander.",set_up:"Lowtide instellen",no_loads:"Nog geen verbruikers",no_loads_hint:"Voeg een boiler, verwarming of koeling, een apparaat of een flexibele verbruiker toe.",add_load:"Verbruiker toevoegen",home_failed:"{name} kon niet starten",home_disabled:"{name} is uitgeschakeld",not_planning:"Lowtide plant en schakelt niets in dit huis.",open_settings:"Instellingen openen",error:"Het plan kan niet worden geladen",retry:"Opnieuw proberen",option_title:"Titel",option_layout:"Indeling",option_full:"Hele plan",option_compact:"Compact: één verbruiker",option_config_entry_id:"Huis",option_loads:"Verbruikers",option_loads_hint:"Laat dit leeg om alles te tonen.",option_load:"Verbruiker",option_view:"Opent met",option_show_grid:"Net en huis tonen",option_hours_ahead:"Uren vooruit",option_hours_back:"Uren terug",option_show_summary:"Overzicht tonen",option_show_price:"Prijs tonen",option_show_solar:"Zon tonen",option_show_battery:"Batterij tonen"}});function $(M){let C=Y0[M.split("-")[0]??""]??Z2;return(H,V={})=>C[H].replace(/\{(\w+)\}/g,(L,e)=>V[e]??"")}var Y0,S1,X=v(()=>{"use strict";h3();f3();g3();Y0={de:S3,en:Z2,nl:O3},S1=M=>M in Z2});function J0({samples:M,plan:C},H,V){let L=V-Date.parse(M[0]?.at??"")||0,e=Math.min(H.hours_back*36e5,Math.max(L,H.hours_ahead*36e5/24)),r=Date.parse(C.start.at(-1)??"")+C.slot_minutes*6e4||1/0;return new j(V-e,V,Math.max(Math.min(V+H.hours_ahead*36e5,r),V+36e5))}function y3(M,C,H,V,L){let{loads:e,unknown:r}=U5(H,C);return{hass:M,options:C,home:H,lanes:e.map(t=>({load:t,...H.cooling.includes(t.id)?b3.cooling:b3[t.kind],runs:c3(H,t,L),entities:H.entities[t.id]??{}})),unknown:r,now:L,axis:J0(H,C,L),mayAct:H.may_control&&M.connected&&H.state==="running",format:V,t:$(M.locale.language),stateText:(t,i)=>M.localize(`component.lowtide.entity.sensor.${t}.state.${i}`)||i.replaceAll("_"," ")}}var b3,h1,u2=v(()=>{"use strict";F();x2();x1();K1();X();D();b3={water_heater:{icon:m3,color:"var(--deep-orange-color, #ff6f22)"},heating_cooling:{icon:a3,color:"var(--pink-color, #e91e63)"},cooling:{icon:n3,color:"var(--blue-color, #2196f3)"},appliance:{icon:p3,color:"var(--purple-color, #926bc7)"},car:{icon:C3,color:"var(--green-color, #4caf50)"},flexible_load:{icon:i3,color:"var(--cyan-color, #00bcd4)"}};h1=({hass:M},C)=>C?M.states[C]?.state:void 0});function H5(M,C){let{t:H,format:V,home:L}=M,{load:e,entities:r}=C,t=[],i=(d,p,l,x,O)=>{let Z=r[O];d&&Z&&L.may_control&&t.push({label:p,icon:l,call:{action:x,data:{entity_id:Z}}})};i(e.car?.trip!=null,H("cancel_trip"),l2,"button.press","cancel_trip"),i(h1(M,r.automatic_control)==="off",H("let_control"),q2,"switch.turn_on","automatic_control");let o=H("skip",{duration:V.duration(L.override_minutes*6e4)});if(e.kind==="appliance"){let d=l=>l.stage==="planned"&&l.start<M.now+L.override_minutes*6e4,p=e.finish_by!==null&&!e.run;return i(!e.run,H("run_now"),X2,"switch.turn_on","run"),i(e.finish_by===null,H("schedule"),M3,"button.press","schedule_cycle"),i(p&&C.runs.some(d),o,Y2,"switch.turn_off","run"),i(p,H("cancel"),l2,"button.press","cancel_cycle"),t}let a=e.override_until!==null,A=h1(M,r.boost)==="on";return i(a,H("resume"),q2,"button.press","resume"),i(!e.run&&!A,H("run_now"),X2,"switch.turn_on","run"),i(e.run||!a,o,Y2,"switch.turn_off","run"),i(!A,H("boost"),A3,"switch.turn_on","boost"),i(A,H("stop_boost"),l2,"switch.turn_off","boost"),t}function k3({format:M,now:C},H,V){let L=M.wallClock(G1(C,36e5)).minute*6e4%c2,e=G1(H+L+6e4,c2)-L;return Array.from({length:V*36e5/c2},(r,t)=>e+t*c2)}function w3(M,C,H,V,L){let e=L?Date.parse(L):void 0;return{name:C,icon:H,current:e,choices:V5(e,k3(M,M.now,72)),label:r=>M.format.moment(r,M.now),call:r=>({action:"datetime.set_value",data:{entity_id:V,datetime:new Date(r).toISOString()}})}}function C7({t:M,format:C},{load:{car:H},entities:V}){let[L,e]=[V.target_level??V.energy_per_plug_in,V.trip_target??V.trip_energy],r=H?.trip?e:L;if(!(!H||!r))return{name:M("target"),icon:J5,current:H.target,choices:V5(H.target,Array.from({length:19},(t,i)=>10+5*i)),label:t=>H.target_unit==="%"?C.percent(t):C.amount(t,"kWh",0),call:t=>({action:"number.set_value",data:{entity_id:r,value:t}})}}function P3(M,C){let{t:H,home:V}=M,{load:L,entities:e}=C;if(!V.may_control)return[];let{trip:r,more_hot_water_by:t}=e;return[H7(M,C),C7(M,C),r&&w3(M,H("leaves"),z1,r,L.finish_by),t&&w3(M,H("guests"),q5,t,L.hot_water?.full_by??null)].flatMap(i=>i||[])}function H7(M,C){let{format:H,now:V,home:L,t:e}=M,{load:r,entities:t}=C,i=r.kind==="appliance",o=i?t.run:t.finish_by;if(!o||!L.may_control||i&&r.run)return;let a=r.finish_by?Date.parse(r.finish_by):void 0,A=i?C.runs.find(d=>d.stage==="planned"):void 0;return{name:e("finish_by"),icon:z1,current:a,choices:V5(a,k3(M,V+(A?A.end-A.start:0),i?36:24)),label:d=>i?H.moment(d,V):H.time(d),call:d=>{if(i)return{action:"lowtide.schedule_cycle",data:{entity_id:o,finish_by:new Date(d).toISOString()}};let{hour:p,minute:l}=H.homeClock(d);return{action:"time.set_value",data:{entity_id:o,time:`${p}:${String(l).padStart(2,"0")}`}}}}}async function Y({hass:M},{action:C,data:H}){let[V="",L=""]=C.split(".");await M.callService(V,L,H).catch(()=>{})}async function B3({hass:M,home:C},H){let V={domain:"lowtide",service:H,service_data:{config_entry_id:C.id},return_response:!0};return(await M.callWS({type:"call_service",...V})).response}var c2,V5,S2,L5,J=v(()=>{"use strict";F();u2();D();c2=30*6e4;V5=(M,C)=>[...new Set(M===void 0?C:[...C,M])].sort((H,V)=>H-V);S2=(M,{entities:C})=>!M.home.plan.automatic_control||h1(M,C.automatic_control)==="off";L5=(M,C)=>H5(M,C).length>0});var b,h2,T,_=v(()=>{"use strict";w();b=M=>n`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${M}></path></svg>`,h2=(M,C,H,V)=>n`
<div class="segments">
${M.map(L=>n`<button aria-pressed=${L===C} @click=${()=>V(L)}>${H(L)}</button>`)}
</div>
`,T=u`
:host {
display: block;
--small: var(--ha-font-size-s, 12px);
--medium: var(--ha-font-size-m, 14px);
--large: var(--ha-font-size-l, 16px);
--strong: var(--ha-font-weight-medium, 500);
--radius: var(--ha-border-radius-lg, 12px);
--wash: color-mix(in srgb, var(--primary-text-color) 5%, transparent);
--paper: var(--card-background-color, #fff);
}
* { box-sizing: border-box; }
ha-card { height: 100%; }
.content {
display: flex;
flex-direction: column;
gap: 12px;
padding: 12px;
font-size: var(--medium);
line-height: 1.35;
}
.content.titled { margin-top: -8px; padding-top: 0; }
button {
padding: 0;
border: 0;
background: none;
color: inherit;
font: inherit;
text-align: start;
cursor: pointer;
-webkit-tap-highlight-color: transparent;
}
:focus-visible, .button:has(:focus-visible) { outline: 2px solid var(--primary-color); outline-offset: 1px; }
.icon { flex: none; width: 20px; height: 20px; fill: currentColor; }
.secondary { color: var(--secondary-text-color); font-size: var(--small); }
.clipped { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.button {
position: relative;
display: inline-flex;
align-items: center;
justify-content: center;
gap: 6px;
min-height: 40px;
padding: 0 12px;
border-radius: var(--radius);
background: color-mix(in srgb, var(--disabled-color, #bdbdbd) 20%, transparent);
font-weight: var(--strong);
transition: background 0.18s;
}
@media (hover: hover) {
.button:hover { background: color-mix(in srgb, var(--disabled-color, #bdbdbd) 40%, transparent); }
}
.button[aria-disabled="true"] { opacity: 0.5; cursor: default; }
.segments { display: inline-flex; padding: 2px; border-radius: var(--radius); background: var(--wash); }
.segments button { min-height: 32px; padding: 0 10px; border-radius: calc(var(--radius) - 2px); color: var(--secondary-text-color); }
.segments [aria-pressed="true"] { background: var(--paper); color: var(--primary-text-color); font-weight: var(--strong); }
@media (prefers-reduced-motion) {
* { animation: none !important; transition: none !important; }
}
`});function f1(M,C,H=m){return C.length?n`
<div class="alert" role="status" style="--color: var(--${M}-color)">
${b(V7[M])}
<div>${C.map(V=>n`<p>${V}</p>`)}</div>
${H}
</div>
`:m}function L7({t:M,format:C,now:H},{kind:V,name:L,amount:e,unit:r,at:t}){let[i,o]=[`shortfall_${V}`,Date.parse(t)],a={K:C.warming(e),h:C.duration(e*36e5)};return M(S1(i)?i:"shortfall",{name:L??"Lowtide",amount:a[r]??C.amount(e,r),from:o<=H?M("from_now"):M("from",{time:C.moment(o,H)})})}function M5(M,C,H,V,L){let e=()=>L&&Y(M,{action:V,data:{entity_id:L}});return f1("info",[C],M.mayAct&&L?n`<button @click=${e}>${H}</button>`:m)}function M7(M){let{t:C,format:H,now:V,home:L,lanes:e,options:r}=M,{automatic_control:t,away_until:i}=L.plan,[o,a]=[L.entities[L.id]??{},d=>H.moment(Date.parse(d),V)];return[!t&&r.layout==="full"&&M5(M,C("automatic_off"),C("turn_on"),"switch.turn_on",o.automatic_control),i&&M5(M,C("away_until",{time:a(i)}),C("back_home"),"button.press",o.back_home),...e.map(({load:{name:d,hot_water:p},entities:l})=>{let x=p?.full_by&&C("full_by",{name:d,time:a(p.full_by)});return x&&M5(M,x,C("cancel"),"button.press",l.cancel_more_hot_water)})].filter(Boolean)}function r7({home:M,lanes:C,options:H}){let V=[...C.map(({load:L})=>L.id),...H.layout==="full"?["grid","battery"]:[]];return M.plan.shortfalls.filter(L=>V.includes(L.load))}function T3(M,C){let{t:H,options:V,unknown:L}=M,{status:e,start:r,battery_faults:t}=M.home.plan,i=V.layout==="full",o=[...L.map(a=>H("unknown_load",{entity:a})),...(i?t:[]).map(({mode:a,error:A})=>`${H("battery_fault",{mode:M.stateText("battery_mode",a)})} ${A??""}`.trim()),...r7(M).map(a=>L7(M,a))];return n`
${C?f1("info",[H("offline")]):m}
${e==="no_prices"||e==="failed"?f1("error",[H(`status_${e}`)]):m}
${e==="starting"&&!r.length?f1("info",[H("status_starting")]):m}
${e==="fallback"&&i?f1("info",[H("status_fallback")]):m}
${f1("warning",o)} ${M7(M)}
`}var V7,R3,F3=v(()=>{"use strict";F();w();J();X();D();_();V7={info:r3,warning:X5,error:Z1};R3=u`
.alert {
display: flex;
align-items: center;
gap: 10px;
padding: 10px 12px;
border-radius: var(--radius);
background: color-mix(in srgb, var(--color) 13%, transparent);
}
.alert .icon { color: var(--color); }
.alert div { flex: 1; min-width: 0; overflow-wrap: anywhere; }
.alert p { margin: 0; }
.alert p + p { margin-top: 4px; }
.alert button {
margin: -8px -4px;
padding: 10px 8px;
border-radius: var(--radius);
color: var(--primary-color);
font-weight: var(--strong);
}
`});var a1,_3=v(()=>{"use strict";F();w();z();J();_();a1=class extends h{constructor(){super(...arguments);this.isOpen=!1}get entityId(){return this.scene.home.entities[this.scene.home.id]?.away_until}render(){let{t:H,mayAct:V,home:L}=this.scene,e=L.plan.loads.some(({kind:i})=>i==="water_heater"||i==="heating_cooling");if(!this.entityId||!V||!e)return m;let r=()=>{this.isOpen=!this.isOpen},t=n`
<form @submit=${this.onSubmit}>
<label>${H("back_on")} <input type="datetime-local" name="until" required></label>
<button class="button">${H("confirm")}</button>
</form>
`;return n`
<button class="button" aria-expanded=${this.isOpen} @click=${r}>${b(Y5)}${H("away")}</button>
${this.isOpen?t:m}
`}onSubmit(H){H.preventDefault();let[V,L]=[String(new FormData(H.target).get("until")),this.entityId];L&&Y(this.scene,{action:"datetime.set_value",data:{entity_id:L,datetime:V}}),this.isOpen=!1}};a1.styles=[T,u`
:host { display: contents; }
.button { min-height: 36px; }
form { display: flex; flex-wrap: wrap; align-items: center; justify-content: flex-end; gap: 8px; width: 100%; }
input { margin-inline-start: 4px; min-height: 36px; padding: 0 8px; border: 1px solid var(--divider-color); border-radius: var(--radius); background: none; color: inherit; font: inherit; }
`],s([f({attribute:!1})],a1.prototype,"scene",2),s([g()],a1.prototype,"isOpen",2),a1=s([P("lowtide-away")],a1)});var E3,D3,f2,$3=v(()=>{E3={ATTRIBUTE:1,CHILD:2,PROPERTY:3,BOOLEAN_ATTRIBUTE:4,EVENT:5,ELEMENT:6},D3=M=>(...C)=>({_$litDirective$:M,values:C}),f2=class{constructor(C){}get _$AU(){return this._$AM._$AU}_$AT(C,H,V){this._$Ct=C,this._$AM=H,this._$Ci=V}_$AS(C,H){return this.update(C,H)}update(C,H){return this.render(...H)}}});var e7,W3,N3,O1,C1,t7,I3,U3,O2,G3=v(()=>{m1();({I:e7}=P5),W3=M=>M,N3=()=>document.createComment(""),O1=(M,C,H)=>{let V=M._$AA.parentNode,L=C===void 0?M._$AB:C._$AA;if(H===void 0){let e=V.insertBefore(N3(),L),r=V.insertBefore(N3(),L);H=new e7(e,r,M,M.options)}else{let e=H._$AB.nextSibling,r=H._$AM,t=r!==M;if(t){let i;H._$AQ?.(M),H._$AM=M,H._$AP!==void 0&&(i=M._$AU)!==r._$AU&&H._$AP(i)}if(e!==L||t){let i=H._$AA;for(;i!==e;){let o=W3(i).nextSibling;W3(V).insertBefore(i,L),i=o}}}return H},C1=(M,C,H=M)=>(M._$AI(C,H),M),t7={},I3=(M,C=t7)=>M._$AH=C,U3=M=>M._$AH,O2=M=>{M._$AR(),M._$AA.remove()}});var z3,g2,Q3=v(()=>{m1();$3();G3();z3=(M,C,H)=>{let V=new Map;for(let L=C;L<=H;L++)V.set(M[L],L);return V},g2=D3(class extends f2{constructor(M){if(super(M),M.type!==E3.CHILD)throw Error("repeat() can only be used in text expressions")}dt(M,C,H){let V;H===void 0?H=C:C!==void 0&&(V=C);let L=[],e=[],r=0;for(let t of M)L[r]=V?V(t,r):r,e[r]=H(t,r),r++;return{values:e,keys:L}}render(M,C,H){return this.dt(M,C,H).values}update(M,[C,H,V]){let L=U3(M),{values:e,keys:r}=this.dt(C,H,V);if(!Array.isArray(L))return this.ut=r,e;let t=this.ut??=[],i=[],o,a,A=0,d=L.length-1,p=0,l=e.length-1;for(;A<=d&&p<=l;)if(L[A]===null)A++;else if(L[d]===null)d--;else if(t[A]===r[p])i[p]=C1(L[A],e[p]),A++,p++;else if(t[d]===r[l])i[l]=C1(L[d],e[l]),d--,l--;else if(t[A]===r[l])i[l]=C1(L[A],e[l]),O1(M,i[l+1],L[A]),A++,l--;else if(t[d]===r[p])i[p]=C1(L[d],e[p]),O1(M,L[A],L[d]),d--,p++;else if(o===void 0&&(o=z3(r,p,l),a=z3(t,A,d)),o.has(t[A]))if(o.has(t[d])){let x=a.get(r[p]),O=x!==void 0?L[x]:null;if(O===null){let Z=O1(M,L[A]);C1(Z,e[p]),i[p]=Z}else i[p]=C1(O,e[p]),O1(M,L[A],O),L[x]=null;p++}else O2(L[d]),d--;else O2(L[A]),A++;for(;p<=l;){let x=O1(M,i[l+1]);C1(x,e[p]),i[p++]=x}for(;A<=d;){let x=L[A++];x!==null&&O2(x)}return this.ut=r,I3(M,i),G}})});var r5=v(()=>{Q3()});function g1(M,C){let H=[];for(let V of M){let L=H.at(-1)?.at(-1);L&&C(L,V)?H.at(-1)?.push(V):H.push([V])}return H}var E,W,A1,b1,y1,j1,H1,b2,q1=v(()=>{"use strict";w();Q1();E=class{constructor(C,H,V){this.axis=C;this.low=H;this.high=V}y(C){return Math.round(1e4*(1-(C-this.low)/(this.high-this.low||1)))/100}line(C){return C.map(({at:H,value:V},L)=>`${L?"L":"M"}${this.axis.x(H)} ${this.y(V)}`).join("")}area(C){let[H,V]=[C[0],C.at(-1)];return H&&V?`${this.line([{at:H.at,value:0},...C,{at:V.at,value:0}])}Z`:""}curve({measured:C,expected:H},V){let L=(e,r)=>B`
${V?B`<path class="area ${r}" d=${this.area(e)} />`:m}
<path class="line ${r}" d=${this.line(e)} />
`;return[...C.map(e=>L(e,"measured")),L(H,"expected")]}note({at:C,value:H},V){let[L,e]=[this.axis.x(C),this.axis.x(this.axis.now)],t=`min(max(${L>e-7?`${e-L}cqw + 4px`:`${-L}cqw`}, -50%), ${100-L}cqw - 100%)`;return n`<span class="note" style="left: ${L}%; top: ${this.y(H)}%; --shift: ${t}">${V}</span>`}},W=M=>n`<svg class="canvas" viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">${M}</svg>`,A1=M=>M.flatMap(({start:C,end:H,value:V})=>[{at:C,value:V},{at:H,value:V}]);b1=({measured:M,expected:C},{start:H,end:V})=>({measured:M.map(L=>C5(L,H,V)),expected:C5(C,H,V)}),y1=({measured:M,expected:C})=>[...M.flat(),...C],j1=M=>M.expected.length>0||M.measured.flat().length>4,H1=M=>M.reduce((C,H)=>C&&C.value>=H.value?C:H,void 0),b2=M=>M.reduce((C,H)=>C&&C.value<=H.value?C:H,void 0)});function e5({t:M,format:C,now:H,home:V},L,e){let r=a=>C.price(a,V.plan.currency),t=M(e,{price:r(L.price)});if(L.other_at===null||L.other_price===null)return t;let i=`why_${L.waits_for}`,o=C.moment(Date.parse(L.other_at),H);return`${t}, ${M(S1(i)?i:"why_other",{price:r(L.other_price),time:o})}`}function K3({t:M,format:C,now:H},{load:{hot_water:V,car:L,finish_by:e}}){if(V?.litres!=null){let i=M(V.showers===1?"one_shower":"showers",{count:`${V.showers}`});return`${M("hot_water_left",{volume:C.volume(V.litres)})} · ${i}`}if(!L)return"";let r=L.target_unit==="%"?C.percent(L.target):C.amount(L.target,"kWh",0),t=e?M("target_by",{target:r,time:C.moment(Date.parse(e),H)}):r;return L.percent===null?t:`${C.percent(L.percent)} → ${t}`}function j3(M,C){let{t:H,format:V,now:L,stateText:e}=M,{load:r,runs:t}=C,[i,o]=[c1(t),s2(t,L)],a=H(i?"running":r.run?"on":"off"),A=e("reason",r.reason),d=[];if(S2(M,C)&&d.push(H("plan_only")),r.override_until&&r.reason==="manual")d.push(a,H("by_hand_until",{time:V.moment(Date.parse(r.override_until),L)}));else if(r.run&&r.kind==="appliance")d.push(r.reason==="cycle_running"?H("running"):A,i&&i.end>L&&H("until",{time:V.moment(i.end,L)}));else if(r.run||i)d.push(a,r.run&&A);else{let p=o&&H("starts",{time:V.moment(o.start,L)});d.push(!(p&&i7.includes(r.reason))&&A,p)}return d.filter(Boolean).join(" · ")}function t5(M,C){let{t:H,format:V,home:L,stateText:e}=M,r=C.cost===null?[]:[V.money(C.cost,L.plan.currency)],t=[V.duration(C.end-C.start),V.amount(C.energyKwh,"kWh"),...r],i=C.reason?e("reason",C.reason):H("by_itself"),o=C.why&&(C.reason==="cheap_price"||C.reason==="needed_now");return[t.join(" · "),C.why&&o?`${i}: ${e5(M,C.why,"why_then")}`:i,...C.isEstimated?[H("price_estimated")]:[]]}function q3(M,C){let{format:H,now:V}=M;return[`${H.moment(C.start,V)} – ${H.moment(C.end,C.start)}`,...t5(M,C)]}function X3(M,C){let[H,...V]=q3(M,C),L=(M.axis.x(C.start)+M.axis.x(C.end))/2;return n`
<div class="tooltip" role="tooltip" style="left: ${L}%; transform: translateX(-${L}%)">
<div><strong>${H}</strong><span class="secondary">${M.t(C.stage)}</span></div>
${V.map((e,r)=>n`<div class=${r?"secondary":""}>${e}</div>`)}
</div>
`}function o7({axis:M,now:C},H,V){let L=new j(Math.max(H.start,M.start),C,Math.min(Math.max(H.end,H.start+1),M.end)),e=new E(L,0,V),r=H.stage==="planned"?0:H.end<=C?100:L.x(C);return W(B`
<path class="power" d=${e.area(A1(H.powerKw))} />
<rect class="ran" width=${r} height="100" />
`)}function a7(M){let C=[...M.currentTarget.querySelectorAll(".run")],H=C.indexOf(M.target),L={ArrowLeft:H-1,ArrowRight:H+1,Home:0,End:C.length-1}[M.key];L!==void 0&&(M.preventDefault(),C[L]?.focus())}function Y3(M,C,H,V){let{axis:L,now:e,t:r,format:t}=M,i=i5(M,C),o=H1(i.flatMap(x=>x.powerKw))?.value||1,a=H??i.find(x=>x.stage!=="past")??i.at(-1),A=Date.parse(C.load.finish_by??""),d=({stage:x,start:O,end:Z})=>x==="past"||Z>=L.end?`right: ${100-L.x(Z)}%`:`left: ${L.x(O)}%`,p=x=>n`
<button
class="run ${x.stage} ${x===H?"selected":""}"
style="${d(x)}; width: ${L.x(x.end)-L.x(x.start)}%"
tabindex=${x===a?0:-1}
aria-label=${[r(x.stage),...q3(M,x)].join(", ")}
@focus=${()=>V(x)}

>${o7(M,x,o)}</button>
`,l=()=>n`
<span class="deadline" style="right: ${100-L.x(A)}%" title="${r("finish_by")} ${t.moment(A,e)}">
${b(z1)}
</span>
`;return n`
<div class="track" role="group" aria-label=${C.load.name} @keydown=${a7}>
${(C.load.car||C.load.kind==="appliance"&&!C.load.run)&&A>e&&A<L.end?l():m}
${g2(i,x=>x.key,p)}
</div>
`}var i7,i5,o5=v(()=>{"use strict";F();w();r5();J();x2();K1();X();_();q1();i7=["waiting_for_better_time","not_needed"];i5=({axis:M},{runs:C})=>C.filter(({start:H,end:V})=>M.overlaps(H,V))});function A7({home:{plan:M},options:C,t:H,format:V,stateText:L}){if(!M.battery||!C.show_battery)return[];let e=Q(M,M.battery.percent).map((r,t)=>({...r,mode:M.battery?.mode[t]}));return g1(e,(r,t)=>r.mode===t.mode).flatMap(r=>{let[t,i]=[r[0],r.at(-1)];if(!t?.mode||!i||t.mode==="self_consumption")return[];let o=[`${L("battery_mode",t.mode)} · ${H("then_at",{level:V.percent(i.value)})}`];return[{start:t.start,end:i.end,name:H("battery"),icon:v2,color:"var(--energy-battery-out-color, #4db6ac)",lines:o}]})}function n7(M){return[...M.lanes.flatMap(({load:H,runs:V,icon:L,color:e})=>V.map(r=>({start:r.start,end:r.end,name:H.name,icon:L,color:e,lines:t5(M,r),isOver:r.stage==="past"}))).filter(({isOver:H})=>!H),...A7(M)].filter(({start:H,end:V})=>V>=M.now&&H<M.axis.end).sort((H,V)=>H.start-V.start)}function J3(M){let{t:C,format:H,now:V}=M,L=n7(M);if(!L.length)return n`<p class="secondary">${C("nothing_planned")}</p>`;let e=({start:r,end:t,name:i,icon:o,color:a,lines:A})=>n`
<li style="--color: ${a}">
<span class="when">
${r<=V?C("now"):H.moment(r,V)}
<span class="secondary">${t>V?C("until",{time:H.moment(t,Math.max(r,V))}):""}</span>
</span>
${b(o)}
<span class="what"><span class="name">${i}</span>${A.map(d=>n`<span class="secondary">${d}</span>`)}</span>
</li>
`;return n`<ol class="list">${L.map(e)}</ol>`}var C0,H0=v(()=>{"use strict";F();w();Q1();_();o5();q1();C0=u`
.list { display: grid; grid-template-columns: auto auto minmax(0, 1fr); margin: 0; padding: 0; }
.list li { display: grid; grid-column: 1 / -1; grid-template-columns: subgrid; gap: 10px; padding: 8px 0; }
.list li + li { border-top: 1px solid var(--wash); }
.list .icon { color: var(--color); }
.list .when, .list .what { display: flex; flex-direction: column; overflow-wrap: anywhere; }
.list .when, .list .name { font-weight: var(--strong); }
.list .when .secondary { font-weight: normal; }
`});var w1,a5=v(()=>{"use strict";J();D();w1=class{constructor(C,H){this.host=C;this.service=H;this.hasFailed=!1;this.asked={home:"",at:0};C.addController(this)}hostUpdate(){let{scene:C}=this.host;C.home.id===this.asked.home&&Math.abs(C.now-this.asked.at)<6e4||(this.asked={home:C.home.id,at:C.now},B3(C,this.service).then(H=>Object.assign(this,{value:H,hasFailed:!1})).catch(()=>Object.assign(this,{hasFailed:!0})).finally(()=>this.host.requestUpdate()))}}});var d7,p7,y2,V1,V0=v(()=>{"use strict";w();z();a5();_();d7=["days","months"],p7={days:14,months:12},y2=({date:M,month:C})=>M??C??"",V1=class extends h{constructor(){super(...arguments);this.span="days";this.savings=new w1(this,"get_savings")}render(){let{t:H,format:V}=this.scene,{value:L,hasFailed:e}=this.savings,r=L?.[this.span].slice(-p7[this.span])??[],t=r.find(o=>y2(o)===this.chosen)??r.at(-1);if(!L||!t)return n`<p class="secondary">${H(e?"no_answer":L?"nothing_saved":"waiting")}</p>`;let i=o=>{this.span=o};return n`
<div class="between">
<span>${V.period(y2(t))} <strong>${this.money(t.saved)}</strong></span>
${h2(d7,this.span,H,i)}
</div>
${this.bars(r,t)} ${this.table(L,t)}
`}money(H){return this.scene.format.money(H,this.scene.home.plan.currency)}price(H){return H===null?"–":this.scene.format.price(H,this.scene.home.plan.currency)}bars(H,V){let L=H.map(({saved:o})=>o),[e,r]=[Math.min(...L,0),Math.max(...L,.01)],t=o=>100*o/(r-e),i=o=>{let a=`${this.scene.format.period(y2(o))}: ${this.money(o.saved)}`,A=`bottom: ${t(Math.min(o.saved,0)-e)}%; height: ${t(Math.abs(o.saved))}%`;return n`
<button aria-label=${a} title=${a} aria-pressed=${o===V} @click=${()=>{this.chosen=y2(o)}}>
<i style="${A}; --color: var(--${o.saved<0?"error":"success"}-color)"></i>
</button>
`};return n`<div class="bars">${H.map(i)}</div>`}table({loads:H},V){let{t:L,format:e,lanes:r}=this.scene,t=(o,a,A)=>n`
<tr>
<th scope="row">
${o}
${a.would_have_saved?n`<span class="secondary">${L("would_save",{money:this.money(a.would_have_saved)})}</span>`:m}
</th>
<td>${e.number(a.energy_kwh,1)}</td>
<td>${this.price(a.price_paid)}</td>
<td>${A?"≈ ":""}${this.money(a.saved)}</td>
</tr>
`,i=r.flatMap(({load:{id:o,name:a}})=>{let A=V.loads[o];return A?[{name:a,tally:A,isEstimated:H[o]?.estimated??!1}]:[]});return n`
<table>
<thead><tr class="secondary"><th></th><th>kWh</th><th>${L("price_paid")}</th><th>${L("saved")}</th></tr></thead>
<tbody>
${i.map(({name:o,tally:a,isEstimated:A})=>t(o,a,A))}
${V.battery?t(L("battery"),V.battery,!1):m}
</tbody>
</table>
<p>${L("paid_beside_mean",{paid:this.price(V.price_paid),mean:this.price(V.mean_price)})}</p>
${i.some(({isEstimated:o})=>o)?n`<p class="secondary">${L("estimate_note")}</p>`:m}
`}};V1.styles=[T,u`
:host { display: flex; flex-direction: column; gap: 10px; }
p { margin: 0; }
.between { display: flex; flex-wrap: wrap; align-items: center; justify-content: space-between; gap: 8px; }
strong { font-size: var(--large); font-weight: var(--strong); }
.bars { display: flex; justify-content: center; gap: 3px; height: 90px; }
.bars button { position: relative; flex: 0 1 56px; border-radius: 4px; background: var(--wash); }
.bars i { position: absolute; inset-inline: 0; min-height: 2px; border-radius: 4px; background: var(--color); opacity: 0.45; }
.bars [aria-pressed="true"] i { opacity: 1; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 6px 0 6px 8px; text-align: end; font-weight: normal; white-space: nowrap; }
th:first-child { padding-left: 0; text-align: start; white-space: normal; overflow-wrap: anywhere; }
tbody tr { border-top: 1px solid var(--wash); }
th .secondary { display: block; }
`],s([f({attribute:!1})],V1.prototype,"scene",2),s([g()],V1.prototype,"span",2),s([g()],V1.prototype,"chosen",2),V1=s([P("lowtide-savings")],V1)});function n1(M,C,H){M.dispatchEvent(new CustomEvent(C,{detail:H,bubbles:!0,composed:!0}))}function L0(M){history.pushState(null,"",M),n1(window,"location-changed",{replace:!1})}var X1=v(()=>{"use strict"});function w2(M,C,H,V){return n`
<div class="message ${M===Z1?"error":""}" role="status">
<div class="emblem">${b(M)}</div>
<strong>${C}</strong>
${H?n`<p>${H}</p>`:m} ${V}
</div>
`}function n5(M,C){let{t:H,isAdmin:V}=M,L=V?C?"home_gone_hint":"no_home_hint":"no_home_for_user";return w2(l3,H("no_home"),H(L),C?m:A5(M,"set_up",m7))}function r0(M){let{t:C}=M;return w2(o3,C("no_loads"),C("no_loads_hint"),A5(M,"add_load",M0))}function e0(M,{state:C,name:H}){let{t:V}=M,L=C==="failed";return w2(L?Z1:t3,V(L?"home_failed":"home_disabled",{name:H}),V("not_planning"),A5(M,"open_settings",M0))}function t0({t:M},C,H){let V=n`<button class="button" @click=${H}>${M("retry")}</button>`;return w2(Z1,M("error"),C,V)}function d5({t:M},{layout:C}){let H=n`<div class="bones"><i class="round"></i><i class="line"></i></div><i></i>`;return n`
<div class="skeleton" role="progressbar" aria-label=${M("loading")}>
${C==="compact"?H:n`<div class="bones"><i></i><i></i><i></i></div>${H}${H}${H}`}
</div>
`}var M0,m7,A5,i0,o0=v(()=>{"use strict";F();w();X1();_();M0="/config/integrations/integration/lowtide",m7="/config/integrations/dashboard/add?domain=lowtide";A5=({t:M,isAdmin:C},H,V)=>C?n`<button class="button" @click=${()=>L0(V)}>${M(H)}</button>`:m;i0=u`
.message {
display: flex;
flex-direction: column;
align-items: center;
gap: 6px;
padding: 20px 12px;
text-align: center;
overflow-wrap: anywhere;
--color: var(--primary-color);
}
.message.error { --color: var(--error-color); }
.message strong { font-size: var(--large); font-weight: var(--strong); }
.message p { max-width: 360px; margin: 0; color: var(--secondary-text-color); }
.message .button { margin-top: 10px; padding: 0 16px; }
.emblem {
margin-bottom: 6px;
padding: 12px;
border-radius: 50%;
background: color-mix(in srgb, var(--color) 18%, transparent);
color: var(--color);
}
.emblem .icon { display: block; width: 28px; height: 28px; }
.skeleton { display: grid; gap: 10px; animation: breathe 1s ease-in-out infinite alternate; }
.skeleton i { height: 64px; border-radius: var(--radius); background: var(--wash); }
.bones { display: flex; align-items: center; gap: 10px; }
.bones i { flex: 1; }
.bones .round { flex: 0 0 36px; height: 36px; border-radius: 50%; }
.bones .line { flex: 0 0 40%; height: 14px; }
@keyframes breathe { to { opacity: 0.45; } }
`});function a0({lanes:M},C){return M.flatMap(H=>{let V=C(H.runs);return V?[{lane:H,run:V}]:[]})}function l7(M){let{t:C,format:H,now:V}=M,L=a0(M,c1),e=Math.max(...L.map(({run:o})=>o.end)),r=L.length===1&&e>V?C("until",{time:H.moment(e,V)}):"",t=L.reduce((o,{lane:a})=>o+(M.home.power_kw[a.load.id]??0),0),i=r||(L.length?H.amount(t,"kW"):"");return k2(C("now"),L.length?A0(L):[C("nothing_running")],i)}function v7(M){let{t:C,format:H,now:V}=M,L=a0(M,t=>s2(t,V));if(!L.length)return k2(C("next"),[C("nothing_planned")],"");let e=Math.min(...L.map(({run:t})=>t.start)),r=e-V<36e5?C("in",{duration:H.duration(e-V)}):H.moment(e,V);return k2(C("next"),A0(L.filter(({run:t})=>t.start===e)),r)}function x7(M){let{t:C,format:H,home:V}=M,{currency:L,planned_saving:e}=V.plan,r=V.entities[V.id]?.saving,t=Number.parseFloat(h1(M,r)??""),i=k2(C("saved"),[Number.isFinite(t)?H.money(t,L):"–"],e===null?"":C("planned_saving",{money:H.money(e,L)}));return r?n`<button class="fact" @click=${a=>a.target&&n1(a.target,"hass-more-info",{entityId:r})}>${i}</button>`:n`<div class="fact">${i}</div>`}function n0(M){return n`
<div class="summary">
<div class="fact">${l7(M)}</div>
<div class="fact">${v7(M)}</div>
${x7(M)}
</div>
`}var k2,A0,d0,p0=v(()=>{"use strict";w();X1();K1();u2();D();k2=(M,[C,...H],V)=>n`
<span class="secondary">${M}</span>
<span class="value">
${C}<span class="others">${H.map(L=>`, ${L}`)}</span>
<span class="count">${H.length?`+${H.length}`:""}</span>
</span>
<span class="secondary">${V}</span>
`;A0=M=>M.map(({lane:C})=>C.load.name);d0=u`
.summary { display: grid; grid-template-columns: repeat(3, minmax(0, 1fr)); gap: 8px; container-type: inline-size; }
.fact {
display: flex;
flex-direction: column;
padding: 8px 12px;
border-radius: var(--radius);
background: var(--wash);
}
.value {
overflow-wrap: anywhere;
hyphens: auto;
font-size: var(--large);
font-weight: var(--strong);
}
.count { color: var(--secondary-text-color); font-weight: normal; }
@container (min-width: 640px) {
.count { display: none; }
}
@container (max-width: 639.9px) {
.others { display: none; }
}
@container (max-width: 440px) {
.fact { padding: 8px; }
.value { font-size: var(--medium); }
}
`});function Z7(M){let[C,H,V]=M<.5?["success","warning",2*M]:["warning","error",2*M-1];return`color-mix(in srgb, var(--${H}-color) ${Math.round(100*V)}%, var(--${C}-color))`}function u7(M,C,H,V){let L=C.map(r=>{let t=Z7((r.value-H)/(V-H||1));return B`<stop offset="${M.axis.x(B2(r).at)}%" stop-color="currentColor" style="stop-color: ${t}" />`}),e=g1(C,l0).map(r=>{let t=r[0]?.isEstimated?"estimated":"published",i=r[0]?.isEstimated&&r.length>1?r.map(B2):A1(r);return B`
<path class="area ${t}" d=${M.area(A1(r))} fill="url(#prices)" />
<path class="line ${t}" d=${M.line(i)} stroke="url(#prices)" />
`});return W(B`
<linearGradient id="prices" gradientUnits="userSpaceOnUse" x1="0" x2="100">${L}</linearGradient>
${e} ${H<0?B`<path class="zero" d="M0 ${M.y(0)}H100" />`:m}
`)}function c7(M,C,H,V){let L=g1(C.filter(({end:A})=>A>H),(A,d)=>A.value===d.value).map(A=>B2({start:A[0]?.start??0,end:A.at(-1)?.end??0,value:A[0]?.value??0})),[e,r]=[H1(L),b2(L)];if(!e||!r||e===r)return[];let t=(A,d)=>Math.abs(M.axis.x(A)-M.axis.x(d)),i=H1(C.filter(A=>t(B2(A).at,r.at)<m0))?.value??0,o=t(e.at,r.at)<3*m0&&M.y(i)-M.y(e.value)<25,a=(A,d,p)=>M.note({at:A,value:Math.max(d,0)},V(p));return[a(e.at,e.value,e.value),...o?[]:[a(r.at,i,r.value)]]}function S7({home:M,axis:C,format:H,t:V,now:L}){let e=Z3(M).filter(({start:l,end:x})=>C.overlaps(l,x)),[r,t]=[b2(e),H1(e)];if(!r||!t)return;let[i,o]=[Math.min(r.value,0),Math.max(t.value,0)],a=new E(C,i,o+(o-i)*P2/(1-P2)),A=l=>H.price(l,M.plan.currency),d=c7(a,e,L,A),p=g1(e,l0).flatMap(l=>l[0]?.isEstimated?[[C.x(l[0].start),C.x(l.at(-1)?.end??0)]]:[]);return{key:"price",icon:H3,color:"var(--energy-grid-consumption-color, #488fc2)",drawing:n`
${p.map(([l,x])=>n`<div class="estimate" style="left: ${l}%; right: ${100-x}%"></div>`)}
${u7(a,e,r.value,t.value)}
${d}
`,reading(l){let x=J2(e,l);return x&&`${A(x.value)}/kWh${x.isEstimated?` · ${V("estimated")}`:""}`}}}function f7({home:M,axis:C,format:H,now:V}){let L=u1(M,V,o=>o.solar_kw,h7(M.plan.solar_kw),.5);if(!j1(L)||!y1(L).some(({value:o})=>o>0))return;let e=b1(L,C),r=H1(y1(e)),t=new E(C,0,(r?.value||1)/(1-P2)),i=o=>o===void 0?void 0:H.amount(o,"kW");return{key:"solar",icon:v3,color:"var(--energy-solar-color, #ff9800)",drawing:n`${W(t.curve(e,!0))} ${r?.value?t.note(r,i(r.value)??""):m}`,reading:o=>i(q(L,o))}}function O7({home:M,axis:C,format:H,now:V,stateText:L}){let{plan:e}=M,r=u1(M,V,o=>o.battery_percent,e.battery?.percent,1);if(!j1(r))return;let t=Q(e,e.battery?.percent).map((o,a)=>({...o,mode:e.battery?.mode[a]})),i=new E(C,0,112);return{key:"battery",icon:v2,color:"var(--energy-battery-out-color, #4db6ac)",drawing:W(i.curve(b1(r,C),!0)),reading(o){let[a,A]=[q(r,o),J2(t,o)?.mode];if(a!==void 0)return H.percent(a)+(A?` · ${L("battery_mode",A)}`:"")}}}function g7({home:M,axis:C,format:H,now:V,t:L}){let{plan:e}=M,r=e.base_kw.map((p,l)=>e.loads.reduce((x,O)=>x+(O.power_kw?.[l]??0),p)),t=u1(M,V,p=>p.grid_kw,e.grid_kw,.5),i=u1(M,V,p=>p.house_kw,r,.5);if(!j1(t)||M.latest.grid_kw===null&&!e.base_kw.some(Boolean))return;let[o,a]=[b1(t,C),b1(i,C)],A=[...y1(o),...y1(a)].map(({value:p})=>p),d=new E(C,Math.min(...A,0),Math.max(...A,1));return{key:"grid",icon:d3,color:"var(--energy-grid-consumption-color, #488fc2)",drawing:W([B`<path class="zero" d="M0 ${d.y(0)}H100" /><g class="house">${d.curve(a,!1)}</g>`,d.curve(o,!0)]),reading(p){let[l,x]=[q(t,p),q(i,p)];if(l===void 0)return;let O=L(l<-.05?"exporting":"importing",{power:H.amount(Math.abs(l),"kW")});return x===void 0?O:`${O} · ${L("house",{power:H.amount(x,"kW")})}`}}}function v0(M){let{layout:C,show_price:H,show_solar:V,show_battery:L,show_grid:e}=M.options,r=C==="full";return[H&&S7(M),r&&V&&f7(M),r&&L&&O7(M),r&&e&&g7(M)].flatMap(t=>t||[])}function x0({home:M,axis:C,format:H,now:V},{load:L}){let e=u1(M,V,k=>k.temperature_c[L.id],L.temperature_c,1,s7),r=b1(e,C);if(!j1(r))return;let t=k=>Q(M.plan,k).filter(({start:y,end:R})=>C.overlaps(y,R)).map((y,R)=>R?y:{...y,start:C.start}),[i,o]=[A1(t(L.min_c)),A1(t(L.max_c))],a=[...y1(r),...i,...o].map(({value:k})=>k),[A,d]=[Math.min(...a),Math.max(...a)],p=Math.max(d-A,1),l=new E(C,A-p/12,A+p/(1-P2)),[x,O]=[b2(i)?.value,H1(o)?.value],Z=x===void 0||O===void 0?"":H.band(x,O);return{drawing:n`
${W([B`<path class="band" d=${l.line([...i,...[...o].reverse()])} />`,l.curve(r,!1)])}
${l.note({at:C.end,value:d},Z)}
`,reading(k){let y=q(e,k);return y===void 0?void 0:`${q({measured:e.measured,expected:[]},k)!==void 0?"":"≈ "}${H.temperature(y)}`}}}var P2,m0,s7,B2,l0,h7,s0=v(()=>{"use strict";F();w();Q1();q1();P2=.3,m0=6,s7=4,B2=({start:M,end:C,value:H})=>({at:(M+C)/2,value:H});l0=(M,C)=>M.end===C.start&&M.isEstimated===C.isEstimated;h7=M=>M.map((C,H)=>[1,2,2,2,1].reduce((V,L,e)=>V+L*(M[H+e-2]??C)/8,0))});var b7,L1,Z0=v(()=>{"use strict";F();w();z();J();_();b7=500,L1=class extends h{render(){let{name:C,icon:H,current:V,choices:L,label:e}=this.chooser,[r,{mayAct:t}]=[this.chosen??V,this.scene];return n`
<label class="button" aria-disabled=${!t}>
${b(H)}${C}${r===void 0?"…":` ${e(r)}`}${b(e3)}
<select aria-label=${C} ?disabled=${!t} @change=${this.onChange}>
<option value="" disabled hidden></option>
${L.map(i=>n`<option value=${i}>${e(i)}</option>`)}
</select>
</label>
`}updated(){let C=this.renderRoot.querySelector("select"),H=String(this.chosen??this.chooser.current??"");C&&C.value!==H&&(C.value=H)}onChange(C){let[H,{call:V}]=[Number(C.target.value),this.chooser];this.chosen=H,clearTimeout(this.timer),this.timer=setTimeout(async()=>{await Y(this.scene,V(H)),this.chosen===H&&(this.chosen=void 0)},b7)}};L1.styles=[T,u`
:host { flex: 1 1 auto; }
.button { width: 100%; gap: 4px; padding: 0 6px; white-space: nowrap; }
.icon { color: var(--color); }
.icon:last-of-type { color: var(--secondary-text-color); }
select { position: absolute; inset: 0; width: 100%; opacity: 0; font: inherit; cursor: pointer; }
option { background: var(--paper); color: var(--primary-text-color); }
`],s([f({attribute:!1})],L1.prototype,"scene",2),s([f({attribute:!1})],L1.prototype,"chooser",2),s([g()],L1.prototype,"chosen",2),L1=s([P("lowtide-chooser")],L1)});var d1,u0=v(()=>{"use strict";w();z();a5();x2();_();q1();d1=class extends h{constructor(){super(...arguments);this.models=new w1(this,"get_models")}render(){let{value:H,hasFailed:V}=this.models,L=H?.loads[this.lane.load.id];return L?n`
${L.last_day&&L.last_day.end.length>1?this.comparison(L.last_day):m}
<ul>${L.learned.map(e=>n`<li>${e}</li>`)}</ul>
`:this.scene.t(V?"no_answer":H?"nothing_learned":"waiting")}comparison({quantity:H,unit:V,end:L,predicted:e,measured:r}){let{t,format:i,now:o}=this.scene,a=L.map(y=>Date.parse(y)),[A=o,d=o]=[a[0],a.at(-1)],p=y=>y.flatMap((R,F2)=>R===null?[]:[{at:a[F2]??o,value:R}]),l=[...p(e),...p(r)].map(({value:y})=>y),x=H==="hot_water"?0:Math.floor(Math.min(...l)),O=Math.max(Math.ceil(Math.max(...l)),x+1),Z=new E(new j(A,d,d),x,O),k=y=>H==="hot_water"?` ${i.amount(p(y).reduce((R,{value:F2})=>R+F2,0),V,0)}`:"";return n`
<figure class="secondary">
<figcaption class="between">
<span>${t(`last_day_${H}`)}</span>
<span><i class="predicted"></i>${t("predicted")}${k(e)}<i></i>${t(H==="hot_water"?"read":"measured")}${k(r)}</span>
</figcaption>
<div class="chart">
${W(B`<path class="predicted" d=${Z.line(p(e))} /><path d=${Z.line(p(r))} />`)}
<span style="top: 0">${i.amount(O,V,0)}</span>
${x?n`<span style="bottom: 0">${i.amount(x,V,0)}</span>`:m}
</div>
<div class="between"><span>${i.moment(A,o)}</span><span>${i.moment(d,o)}</span></div>
</figure>
`}};d1.styles=[T,u`
:host { padding: 10px 12px; border-radius: var(--radius); background: var(--wash); box-sizing: border-box; }
ul { margin: 0; padding-inline-start: 18px; }
figure { margin: 0 0 10px; }
.chart { position: relative; height: 80px; margin: 4px 0; border-bottom: 1px solid var(--divider-color); }
.chart span { position: absolute; left: 0; }
.canvas { position: absolute; inset: 0; width: 100%; height: 100%; overflow: visible; }
path { fill: none; stroke: var(--color); stroke-width: 2; stroke-linejoin: round; vector-effect: non-scaling-stroke; }
path.predicted { stroke: var(--secondary-text-color); stroke-width: 1.5; stroke-dasharray: 4 2; }
.between { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 0 8px; }
i { display: inline-block; width: 14px; margin: 0 4px 3px 8px; border-top: 2px solid var(--color); }
i.predicted { border-top: 2px dashed var(--secondary-text-color); }
`],s([f({attribute:!1})],d1.prototype,"scene",2),s([f({attribute:!1})],d1.prototype,"lane",2),d1=s([P("lowtide-model")],d1)});var y7,K,c0=v(()=>{"use strict";F();w();z();J();_();Z0();u0();y7=["water_heater","heating_cooling","appliance"],K=class extends h{constructor(){super(...arguments);this.isBusy=!1;this.showsModel=!1}render(){let{scene:H,lane:V,showsModel:L}=this,e=()=>{this.showsModel=!L},r=H.options.layout==="full"&&y7.includes(V.load.kind)&&V.load.hot_water?.showers!==null;return n`
${S2(H,V)?n`<p class="secondary" role="status">${H.t("only_shown")}</p>`:m}
${H5(H,V).map(({label:t,icon:i,call:o})=>n`
<button class="button" aria-disabled=${this.isBusy||!H.mayAct} @click=${()=>this.send(o)}>
${b(i)}${t}
</button>
`)}
${P3(H,V).map(t=>n`<lowtide-chooser .scene=${H} .chooser=${t}></lowtide-chooser>`)}
${r?n`<button class="button" aria-expanded=${L} @click=${e}>${b(V3)}${H.t("learned")}</button>`:m}
${r&&L?n`<lowtide-model .scene=${H} .lane=${V}></lowtide-model>`:m}
`}async send(H){this.isBusy||!this.scene.mayAct||(this.isBusy=!0,await Y(this.scene,H),this.isBusy=!1)}};K.styles=[T,u`
:host { display: flex; flex-wrap: wrap; gap: 8px; }
.button { flex: 1 1 auto; gap: 4px; padding: 0 10px 0 6px; white-space: nowrap; }
.button .icon { color: var(--color); }
p, lowtide-model { width: 100%; margin: 0; }
`],s([f({attribute:!1})],K.prototype,"scene",2),s([f({attribute:!1})],K.prototype,"lane",2),s([g()],K.prototype,"isBusy",2),s([g()],K.prototype,"showsModel",2),K=s([P("lowtide-controls")],K)});var T2,S0,h0=v(()=>{"use strict";w();T2=250,S0=u`
:host {
--faint: color-mix(in srgb, var(--primary-text-color) 6%, transparent);
--hatch: repeating-linear-gradient(135deg, var(--divider-color) 0 1px, transparent 1px 6px);
}
.head { display: flex; align-items: center; gap: 10px; width: 100%; min-width: 0; border-radius: var(--radius); }
.head > .icon { color: var(--secondary-text-color); transition: transform 0.18s; }
.head[aria-expanded="true"] > .icon { transform: rotate(180deg); }
.badge {
display: grid;
flex: none;
place-items: center;
width: 36px;
height: 36px;
border-radius: 50%;
background: color-mix(in srgb, currentColor 20%, transparent);
color: var(--state-inactive-color, #9e9e9e);
transition: color 0.18s;
}
.badge.active { color: var(--color); }
.badge .icon { width: 22px; height: 22px; }
.words { display: flex; flex: 1; flex-direction: column; min-width: 0; }
.title { display: flex; align-items: baseline; justify-content: space-between; gap: 8px; }
.name { font-weight: var(--strong); }
.temperature, .reading { white-space: nowrap; font-variant-numeric: tabular-nums; }
.reading { overflow: hidden; text-overflow: ellipsis; }
lowtide-controls { margin: 8px 0 4px; }

.axis, .plot { position: relative; direction: ltr; user-select: none; -webkit-user-select: none; }
.axis { height: 20px; border-radius: 10px; color: var(--secondary-text-color); font-size: 11px; line-height: 20px; }
.axis > * { position: absolute; white-space: nowrap; }
.axis span { transform: translateX(-50%); }
.axis .day { color: var(--primary-text-color); font-weight: var(--strong); }
.axis b { border-radius: 10px; font-weight: var(--strong); text-align: center; }
.axis .now { background: var(--primary-color); color: var(--text-primary-color, #fff); }
.axis .cursor { background: var(--primary-text-color); color: var(--paper); }

.plot { display: flex; flex-direction: column; justify-content: center; gap: 3px; touch-action: pan-y pinch-zoom; }
.rule { position: absolute; top: 0; bottom: 0; width: 1px; background: var(--faint); pointer-events: none; }
.rule.midnight { background: var(--divider-color); }
.rule.now { width: 2px; margin-left: -1px; background: var(--primary-color); }
.rule.cursor { background: var(--primary-text-color); opacity: 0.6; }

.chart { position: relative; height: 52px; container-type: inline-size; }
.load .chart { height: 60px; }
.price .chart { height: 72px; }
.battery .chart { height: 40px; }
.canvas { position: absolute; inset: 0; width: 100%; height: 100%; overflow: visible; }
.line { fill: none; stroke-width: 2; stroke-linejoin: round; vector-effect: non-scaling-stroke; }
.line.measured, .line.expected { stroke: var(--color); }
.area.measured, .area.expected, .band { fill: var(--color); }
.line:not(.measured) { stroke-width: 1.5; }
.load .line.expected, .line.estimated { stroke-dasharray: 4 2; }
.area.measured, .area.published { opacity: 0.32; }
.house .line { stroke: var(--secondary-text-color); stroke-width: 1; }
.area.expected { opacity: 0.16; }
.area.estimated { opacity: 0.12; }
.band { opacity: 0.1; }
.zero { stroke: var(--divider-color); vector-effect: non-scaling-stroke; }
.estimate { position: absolute; top: 0; bottom: 0; background: var(--hatch); opacity: 0.55; }
.note {
position: absolute;
z-index: 1;
color: var(--secondary-text-color);
font-size: 11px;
line-height: 16px;
white-space: nowrap;
text-shadow: 0 0 2px var(--paper), 0 0 3px var(--paper), 0 0 4px var(--paper);
transform: translate(var(--shift), -100%);
pointer-events: none;
}

.track { position: relative; height: 22px; border-radius: 6px; background: var(--wash); }
.chart + .track { height: 14px; border-radius: 4px; }
.run {
position: absolute;
top: 0;
bottom: 0;
min-width: 5px;
overflow: hidden;
border-radius: min(4px, 30%) / 4px;
background: color-mix(in srgb, var(--color) 36%, transparent);
}
.run.selected { outline: 2px solid var(--primary-text-color); outline-offset: 1px; z-index: 1; }
.power { fill: var(--color); opacity: 0.4; }
.ran { fill: var(--color); }
.deadline { position: absolute; top: 3px; margin-right: -13px; color: var(--secondary-text-color); }
.deadline .icon { display: block; width: 16px; height: 16px; }
.tooltip {
position: absolute;
bottom: calc(50% + 18px);
z-index: 2;
width: max-content;
max-width: 100%;
padding: 8px 12px;
border: 1px solid var(--divider-color);
border-radius: var(--ha-border-radius-md, 8px);
background: var(--paper);
box-shadow: 0 4px 12px var(--shadow-color, #0003);
pointer-events: none;
}
.chart ~ .tooltip { bottom: 28px; }
.tooltip :first-child { display: flex; align-items: baseline; justify-content: space-between; gap: 16px; }
.tooltip strong { font-weight: var(--strong); }

.legend { display: flex; flex-wrap: wrap; justify-content: center; gap: 2px 10px; margin-top: 10px; font-size: 11px; }
.legend span { display: flex; align-items: center; gap: 4px; }
.legend i { width: 14px; height: 10px; border-radius: 3px; }
.key-past, .key-planned, .key-band { background: currentColor; }
.key-planned { opacity: 0.5; }
.key-band { opacity: 0.18; }
.key-estimated { border: 1px solid var(--divider-color); background: var(--hatch), var(--hatch); }
.legend .key-measured, .legend .key-predicted { height: 0; border-top: 2px solid; border-radius: 0; }
.legend .key-predicted { border-top-style: dashed; }

.wide .row { display: grid; grid-template-columns: ${T2}px minmax(0, 1fr); border-top: 1px solid var(--faint); }
.wide .axis + .row { border-top: 0; }
.wide .axis, .wide lowtide-controls { margin-inline-start: ${T2}px; }
.wide .head { gap: 10px; padding: 6px 0; padding-inline-end: 8px; }
.wide .plot { padding: 2px 0 6px; }
.wide .plot:not(:has(.chart)) { padding: 6px 0; }
.wide .rule { top: -1px; }
.wide .load .head:not([aria-expanded]) { padding-inline-end: 38px; }
.wide lowtide-controls { grid-column: 1 / -1; margin-top: 2px; margin-bottom: 10px; }

.narrow .row { margin-top: 6px; }
.narrow .load { margin-top: 10px; }
.narrow .load:not(:has(.chart)) .head { margin-bottom: 6px; }
.narrow .row + .axis { margin-top: 6px; }
.narrow .row:not(.load) .head { gap: 6px; }
.narrow .row:not(.load) .badge { width: 20px; height: 24px; background: none; }
.narrow .row:not(.load) .badge .icon { width: 18px; height: 18px; }
.narrow .row:not(.load) .words { flex-direction: row; align-items: baseline; justify-content: space-between; gap: 8px; }
.narrow .reading { color: inherit; font-size: inherit; }

.compact .axis { margin-top: 10px; }
.compact .price .chart { height: 56px; }
.compact .plot:not(:has(.chart)) { padding-top: 6px; }
.compact lowtide-controls { margin: 12px 0 0; }
`});var w7,k7,f0,k1,N,O0=v(()=>{"use strict";F();w();z();r5();J();X1();K1();D();_();s0();c0();o5();h0();w7=640,k7=14,f0=6,k1=15*6e4,N=class extends h{constructor(){super(...arguments);this.widthPx=400;this.charts=[];this.temperatures=new Map;this.ticks=[];this.resizes=new ResizeObserver(([H])=>{requestAnimationFrame(()=>{this.widthPx=H?.contentRect.width||this.widthPx})});this.onPressAnywhere=H=>{let V=L=>L instanceof Element&&L.matches(".plot")&&this.renderRoot.contains(L);H.composedPath().some(V)||this.clear()}}connectedCallback(){super.connectedCallback(),this.resizes.observe(this),window.addEventListener("pointerdown",this.onPressAnywhere)}disconnectedCallback(){super.disconnectedCallback(),this.resizes.disconnect(),window.removeEventListener("pointerdown",this.onPressAnywhere)}get isCompact(){return this.scene.options.layout==="compact"}get isWide(){return this.widthPx>=w7&&!this.isCompact}get plotPx(){return this.widthPx-(this.isWide?T2:0)}willUpdate(H){let{scene:V}=this;!H.has("scene")&&!H.has("widthPx")||(this.charts=v0(V),this.temperatures=new Map(V.lanes.map(L=>[L,x0(V,L)])),this.ticks=V.axis.ticks(V.format,this.plotPx))}render(){let{lanes:H}=this.scene;if(!H.length&&!this.charts.length)return m;let V=r=>["Escape","Tab"].includes(r.key)&&this.clear(),L=()=>n`
${this.axisRow(!0)} ${this.charts.map(r=>this.chartRow(r))}
${g2(H,r=>r.load.id,r=>this.laneRow(r))}
${H.length&&!this.isWide?this.axisRow(!1):m} ${H.length?this.legend():m}
`,e=this.isCompact?"compact":this.isWide?"wide":"narrow";return n`<div class=${e} @keydown=${V}>${this.isCompact&&H[0]?this.compact(H[0]):L()}</div>`}compact(H){let[V]=this.charts;return n`
<div class="row load" style="--color: ${H.color}">
${this.head(H)}
${this.axisRow(!0)}
${V?n`<div class="price">${this.plot(n`<div class="chart">${V.drawing}</div>`)}</div>`:m}
${this.lanePlot(H)} ${L5(this.scene,H)?this.controls(H):m}
</div>
`}chartRow({key:H,icon:V,color:L,drawing:e,reading:r}){return n`
<div class="row ${H}" style="--color: ${L}">
<div class="head">
<span class="badge active">${b(V)}</span>
<span class="words">
<span class="name">${this.scene.t(H)}</span>
<span class="secondary reading">${r(this.cursor??this.scene.now)??"–"}</span>
</span>
</div>
${this.plot(n`<div class="chart">${e}</div>`)}
</div>
`}laneRow(H){let V=this.openLoad===H.load.id,L=L5(this.scene,H),e=()=>{this.openLoad=V?void 0:H.load.id};return n`
<div class="row load" style="--color: ${H.color}">
${this.head(H,L?{isOpen:V,toggle:e}:void 0)}
${this.lanePlot(H)}
${V&&L?this.controls(H):m}
</div>
`}controls(H){return n`<lowtide-controls .scene=${this.scene} .lane=${H}></lowtide-controls>`}head(H,V){let{scene:L}=this,e=H.entities.run,r=V?.toggle??(()=>e&&n1(this,"hass-more-info",{entityId:e})),t=this.temperatures.get(H)?.reading(this.cursor??L.now);return n`
<button class="head" aria-expanded=${V?.isOpen??m} @click=${r}>
<span class="badge ${H.load.run||c1(H.runs)?"active":""}">${b(H.icon)}</span>
<span class="words">
<span class="title">
<span class="name clipped" title=${H.load.name}>${H.load.name}</span>
${t?n`<span class="temperature">${t}</span>`:m}
</span>
<span class="secondary status">${j3(L,H)}</span>
${H.load.why?n`<span class="secondary why">${e5(L,H.load.why,"why_now")}</span>`:m}
<span class="secondary level">${K3(L,H)}</span>
</span>
${V?b(L3):m}
</button>
`}lanePlot(H){let{scene:V,selected:L}=this,e=this.temperatures.get(H),r=L?.load===H.load.id?H.runs.find(({key:i})=>i===L.run):void 0,t=n`
${e?n`<div class="chart">${e.drawing}</div>`:m}
${Y3(V,H,r,i=>this.select(H,i))} ${r?X3(V,r):m}
`;return this.plot(t,H)}plot(H,V){let{axis:L,now:e}=this.scene,r=(i,o)=>n`<i class="rule ${i}" style="left: ${L.x(o)}%"></i>`,t=i=>this.pointAt(i,V);return n`
<div class="plot" @pointerdown=${t} @pointermove=${t} @pointerleave=${this.onLeave} @pointercancel=${this.clear}>
${this.ticks.map(({at:i,isMidnight:o})=>r(o?"midnight":"",i))} ${H} ${r("now",e)}
${this.cursor?r("cursor",this.cursor):m}
</div>
`}axisRow(H){let{axis:V,now:L,t:e,format:r}=this.scene,t=this.cursor??L,i=this.cursor?r.moment(t,L):e("now"),o=this.isCompact&&this.cursor?this.charts[0]?.reading(t):void 0,a=o?`${i} · ${o}`:i,A=14+f0*a.length,d=Z=>V.x(Z)*this.plotPx/100,p=Math.max(Math.min(d(t)-A/2,this.plotPx-A),0),l=Z=>{let k=f0*Z.label.length/2+2,[y,R]=[d(Z.at)-k,d(Z.at)+k];return y>=0&&R<=this.plotPx&&(R<p||y>p+A)},x=n`
${this.ticks.filter(l).map(Z=>n`<span class=${Z.isMidnight?"day":""} style="left: ${V.x(Z.at)}%">${Z.label}</span>`)}
<b class=${this.cursor?"cursor":"now"} style="left: ${p}px; width: ${A}px">${a}</b>
`;if(!H)return n`<div class="axis" aria-hidden="true">${x}</div>`;let O=[...this.charts.map(Z=>[e(Z.key),Z.reading(t)]),...[...this.temperatures].map(([Z,k])=>[Z.load.name,k?.reading(t)])];return n`
<div
class="axis"
role="slider"
tabindex="0"
aria-label=${e("time_axis")}
aria-valuemin=${Math.round((V.start-L)/6e4)}
aria-valuemax=${Math.round((V.end-L)/6e4)}
aria-valuenow=${Math.round((t-L)/6e4)}
aria-valuetext=${[i,...O.filter(([,Z])=>Z).map(Z=>Z.join(" "))].join(", ")}
@keydown=${this.onAxisKey}

>${x}</div>
`}legend(){let{t:H,home:V,axis:L,options:e}=this.scene,{start:r,price_estimated:t}=V.plan,i=[...this.temperatures.values()].some(Boolean),o=e.show_price&&Date.parse(r[t.indexOf(!0)]??"")<L.end;return n`
<div class="legend secondary" aria-hidden="true">
${["past","planned",i&&"measured",i&&"predicted",i&&"band",o&&"estimated"].map(A=>A?n`<span><i class="key-${A}"></i>${H(A)}</span>`:m)}
</div>
`}select(H,V){this.selected={load:H.load.id,run:V.key}}clear(){this.cursor=this.selected=void 0}pointAt(H,V){let{axis:L}=this.scene,e=H.currentTarget.getBoundingClientRect(),r=L.instantAt((H.clientX-e.left)/e.width);this.cursor=this.onGrid(r);let t=({start:a,end:A})=>Math.max(a-r,r-A,0),[i]=V?i5(this.scene,V).sort((a,A)=>t(a)-t(A)):[],o=i&&t(i)/(L.end-L.start)*e.width<=k7;V&&o?this.select(V,i):this.selected=void 0}onGrid(H){let{start:V,end:L}=this.scene.axis,[e,r]=[Math.ceil(V/k1),Math.ceil(L/k1)-1];return Math.min(Math.max(Math.round(H/k1),e),r)*k1}onLeave(H){H.pointerType!=="touch"&&this.clear()}onAxisKey(H){let{now:V,axis:L}=this.scene,e=this.cursor??V,t={ArrowLeft:e-k1,ArrowRight:e+k1,ArrowDown:e-36e5,ArrowUp:e+36e5,Home:L.start,End:L.end}[H.key];t!==void 0&&(H.preventDefault(),this.cursor=this.onGrid(t))}};N.styles=[T,S0],s([f({attribute:!1})],N.prototype,"scene",2),s([g()],N.prototype,"widthPx",2),s([g()],N.prototype,"cursor",2),s([g()],N.prototype,"selected",2),s([g()],N.prototype,"openLoad",2),N=s([P("lowtide-timeline")],N)});var P7,B7,M1,g0=v(()=>{"use strict";w();z();x1();o2();j2();j5();u2();X();F3();_3();_();H0();V0();o0();p0();O0();P7=3e4,B7=u`
.bar { display: flex; flex-wrap: wrap; align-items: center; justify-content: space-between; gap: 8px; }
`,M1=class extends h{constructor(){super(...arguments);this.view="timeline";this.isDue=!1;this.redraw=()=>{this.isDue=!0,this.requestUpdate()};this.watcher=new s1(this,this.redraw);this.entityIds=[]}static getConfigElement(){return document.createElement("lowtide-card-editor")}static getStubConfig(){return{}}setConfig(H){this.options=n2(H),this.view=this.options.view}getCardSize(){return this.options?.layout==="compact"?5:12}getGridOptions(){return{columns:this.options?.layout==="compact"?12:"full",min_columns:9,rows:"auto"}}connectedCallback(){super.connectedCallback(),this.timer=setInterval(this.redraw,P7)}disconnectedCallback(){super.disconnectedCallback(),clearInterval(this.timer)}shouldUpdate(H){let[V,L]=[H.get("hass"),this.hass];return!V||!L||H.size>1||this.isDue?!0:["connected","locale","config","localize"].some(r=>V[r]!==L[r])||this.entityIds.some(r=>V.states[r]!==L.states[r])}willUpdate(H){let[V,L]=[H.get("hass"),this.hass];this.isDue=!1,L&&H.has("hass")&&(V?.locale!==L.locale||V.config!==L.config)&&(this.format=new m2(L),L.loadBackendTranslation("entity","lowtide").catch(()=>{}))}render(){let{hass:H,options:V,format:L}=this;return!H||!V||!L?m:n`
<ha-card .header=${V.title}>
<div class="content ${V.title?"titled":""}">${this.content(H,V,L)}</div>
</ha-card>
`}content(H,V,L){let{feed:e}=this.watcher,r={t:$(H.locale.language),isAdmin:H.user?.is_admin??!1},t=H.connected&&H.config.state==="RUNNING",i=e?.error?.code==="unknown_command";if(e?.error&&t)return i?n5(r,!1):t0(r,e.error.message,()=>e.subscribe());if(!e?.homes)return d5(r,V);let o=d2(e.homes,V);if(!o)return n5(r,e.homes.length>0);if(o.state==="failed"||o.state==="disabled")return e0(r,o);if(!v1(o))return d5(r,V);let a=y3(H,V,o,L,Date.now());this.entityIds=Object.values(o.entities).flatMap(d=>Object.values(d));let A=!H.connected||i;return n`
${T3(a,A)} ${this.plan(A?{...a,mayAct:!1}:a)}
${o.plan.loads.length?m:r0(r)}
`}plan(H){let{options:V,lanes:L}=H,e=V.layout==="compact",r=n`<lowtide-timeline .scene=${H}></lowtide-timeline>`;if(e)return L.length?r:m;if(!L.length&&!H.home.plan.battery)return r;let t=o=>{this.view=o},i={timeline:()=>r,list:()=>J3(H),savings:()=>n`<lowtide-savings .scene=${H}></lowtide-savings>`};return n`
${V.show_summary&&L.length?n0(H):m}
<div class="bar">${h2(I1,this.view,H.t,t)}<lowtide-away .scene=${H}></lowtide-away></div>
${i[this.view]()}
`}};M1.styles=[T,R3,i0,d0,C0,B7],s([f({attribute:!1})],M1.prototype,"hass",2),s([g()],M1.prototype,"options",2),s([g()],M1.prototype,"view",2),M1=s([P("lowtide-card")],M1)});function T7(M,C){return!M||!v1(M)?[]:M.plan.loads.flatMap(H=>{let V=M.entities[H.id]??{},L=C.loads?.find(e=>W1(M,e)===H)??V.run??Object.values(V)[0];return L?[{value:L,label:H.name}]:[]})}function R7(M,C,H,V){let L=M.layout==="compact",e=(a,A={})=>({select:{options:a,mode:"dropdown",...A}}),r=["full","compact"].map(a=>({value:a,label:V(`option_${a}`)})),t=C.map(({id:a,name:A})=>({value:a,label:A})),i=A2.map(a=>({name:a,default:a2[a],selector:{number:{...U1[a],mode:"box"}}})),o=(L?["show_price"]:K2).map(a=>({name:a,selector:{boolean:{}}}));return[{name:"layout",required:!0,selector:e(r,{mode:"box",box_max_columns:2})},{name:"title",selector:{text:{}}},...C.length>1||M.config_entry_id?[{name:"config_entry_id",selector:e(t)}]:[],L?{name:"load",required:!0,selector:e(H)}:{name:"loads",selector:e(H,{multiple:!0,reorder:!0})},...L?[]:[{name:"view",required:!0,selector:e(I1.map(a=>({value:a,label:V(a)})))}],{name:"",type:"grid",schema:i},...o]}var P1,b0=v(()=>{"use strict";w();z();x1();o2();j2();X1();X();P1=class extends h{constructor(){super(...arguments);this.watcher=new s1(this,()=>this.requestUpdate())}setConfig(H){this.options=n2(H),this.config=H}render(){let{hass:H,options:V}=this;if(!H||!V)return m;let L=$(H.locale.language),e=this.watcher.feed?.homes??[],r=d2(e,V),t=T7(r,V),i={hours_ahead:this.config?.hours_ahead,hours_back:this.config?.hours_back},o={...V,...i,load:V.loads?.[0]??t[0]?.value},a=A=>S1(A)?L(A):void 0;return n`
<ha-form
.hass=${H}
.data=${o}
.schema=${R7(V,e,t,L)}
.computeLabel=${({name:A})=>a(`option_${A}`)}
.computeHelper=${({name:A})=>a(`option_${A}_hint`)}
@value-changed=${this.onChange}
></ha-form>
`}onChange(H){H.stopPropagation();let{load:V,...L}=H.detail.value,e=this.options;if(L.config_entry_id!==e?.config_entry_id?L.loads=[]:L.layout==="compact"?L.loads=V?[V]:[]:e?.layout==="compact"&&(L.loads=[]),A2.some(o=>L[o]<U1[o].min||L[o]>U1[o].max))return;let r=a2,t=([o,a])=>a!=null&&`${a}`!=""&&a!==r[o],i={type:L.type,...Object.fromEntries(Object.entries(L).filter(t))};n1(this,"config-changed",{config:i})}};s([f({attribute:!1})],P1.prototype,"hass",2),s([g()],P1.prototype,"options",2),P1=s([P("lowtide-card-editor")],P1)});function E7({entity_id:M}){let C=/^(date)?time\./.test(M);return{entity:M,name:{type:"entity"},...C&&{type:"simple-entity"}}}function D7(M,C){let H=C.filter(e=>e.device_id===M.id&&p5(e)>=0&&!e.hidden).filter(e=>e.entity_category!=="diagnostic").sort((e,r)=>p5(e)-p5(r)).map(E7),V={action:"navigate",navigation_path:`/config/devices/device/${M.id}`};return{type:"grid",cards:[{type:"heading",heading:R2(M),tap_action:V},{type:"entities",entities:H,show_header_toggle:!1}]}}function $7(M){let C=Object.values(M.entities).filter(a=>a.platform===m5),H=[...new Set(C.flatMap(a=>M.devices[a.device_id??""]??[]))];H.sort((a,A)=>R2(a).localeCompare(R2(A)));let V=H.filter(a=>!a.via_device_id),L=V.map(a=>({title:R2(a),config_entry_id:a.primary_config_entry})),r={type:"grid",column_span:2,cards:(V.length>1?L:[{}]).map(a=>({type:N1,...a}))},i=V.flatMap(a=>[a,...H.filter(A=>A.via_device_id===a.id)]).map(a=>D7(a,C));return{views:[{title:"Lowtide",path:"plan",type:"sections",max_columns:2,sections:[r]},{title:M.localize("panel.config"),path:"settings",type:"sections",max_columns:3,sections:i}].filter(a=>a.sections.length)}}function y0(){var C;customElements.define(`ll-strategy-dashboard-${m5}`,(C=class extends HTMLElement{},C.noEditor=!0,C.getCreateSuggestions=()=>({title:"Lowtide",icon:F7}),C.generate=async(H,V)=>$7(V),C));let M=window;M.customStrategies??=[],M.customStrategies.push({type:m5,strategyType:"dashboard",name:"Lowtide",get description(){return $(document.documentElement.lang)("description")}})}var m5,F7,_7,R2,p5,w0=v(()=>{"use strict";x1();X();m5="lowtide",F7="mdi:waves",_7=["switch","datetime","select","number","time","button"],R2=M=>M.name_by_user??M.name??"",p5=M=>_7.indexOf(M.entity_id.split(".")[0]??"")});var N7={};function W7(M,C){let H=M.entities[C];if(H?.platform!=="lowtide")return null;let V=Object.values(M.entities).find(L=>L.device_id===H.device_id&&L.platform==="lowtide"&&L.translation_key==="run");return{config:V?{type:N1,layout:"compact",loads:[V.entity_id]}:{type:N1}}}var k0,P0=v(()=>{"use strict";g0();b0();x1();w0();X();y0();k0=window;k0.customCards??=[];k0.customCards.push({type:"lowtide-card",name:"Lowtide",preview:!0,getEntitySuggestion:W7,get description(){return $(document.documentElement.lang)("description")}})});customElements.whenDefined("home-assistant").then(async()=>{customElements.get("lowtide-card")||await Promise.resolve().then(()=>(P0(),N7))});
