/*! Lowtide's card, built from card/ by scripts/build-card. MIT licence.
 * Includes Lit (Copyright 2017 Google LLC, BSD-3-Clause) and Material Design Icons (Pictogrammers, Apache-2.0). */
var K3=Object.defineProperty;var j3=Object.getOwnPropertyDescriptor;var v=(M,C,H)=>()=>{if(H)throw H[0];try{return M&&(C=M(M=0)),C}catch(V){throw H=[V],V}};var s=(M,C,H,V)=>{for(var L=V>1?void 0:V?j3(C,H):C,r=M.length-1,e;r>=0;r--)(e=M[r])&&(L=(V?e(C,H,L):e(L))||L);return V&&L&&K3(C,H,L),L};var F1,D1,Z2,K2,x1,j2,O,q2,s2,u2=v(()=>{F1=globalThis,D1=F1.ShadowRoot&&(F1.ShadyCSS===void 0||F1.ShadyCSS.nativeShadow)&&"adoptedStyleSheets"in Document.prototype&&"replace"in CSSStyleSheet.prototype,Z2=Symbol(),K2=new WeakMap,x1=class{constructor(C,H,V){if(this._$cssResult$=!0,V!==Z2)throw Error("CSSResult is not constructable. Use `unsafeCSS` or `css` instead.");this.cssText=C,this.t=H}get styleSheet(){let C=this.o,H=this.t;if(D1&&C===void 0){let V=H!==void 0&&H.length===1;V&&(C=K2.get(H)),C===void 0&&((this.o=C=new CSSStyleSheet).replaceSync(this.cssText),V&&K2.set(H,C))}return C}toString(){return this.cssText}},j2=M=>new x1(typeof M=="string"?M:M+"",void 0,Z2),O=(M,...C)=>{let H=M.length===1?M[0]:C.reduce((V,L,r)=>V+(e=>{if(e._$cssResult$===!0)return e.cssText;if(typeof e=="number")return e;throw Error("Value passed to 'css' function must be a 'css' function result: "+e+". Use 'unsafeCSS' to pass non-literal values, but take care to ensure page security.")})(L)+M[r+1],M[0]);return new x1(H,M,Z2)},q2=(M,C)=>{if(D1)M.adoptedStyleSheets=C.map(H=>H instanceof CSSStyleSheet?H:H.styleSheet);else for(let H of C){let V=document.createElement("style"),L=F1.litNonce;L!==void 0&&V.setAttribute("nonce",L),V.textContent=H.cssText,M.appendChild(V)}},s2=D1?M=>M:M=>M instanceof CSSStyleSheet?(C=>{let H="";for(let V of C.cssRules)H+=V.cssText;return j2(H)})(M):M});var q3,X3,Y3,J3,C0,H0,E1,X2,V0,L0,Z1,s1,_1,Y2,B,u1=v(()=>{u2();u2();({is:q3,defineProperty:X3,getOwnPropertyDescriptor:Y3,getOwnPropertyNames:J3,getOwnPropertySymbols:C0,getPrototypeOf:H0}=Object),E1=globalThis,X2=E1.trustedTypes,V0=X2?X2.emptyScript:"",L0=E1.reactiveElementPolyfillSupport,Z1=(M,C)=>M,s1={toAttribute(M,C){switch(C){case Boolean:M=M?V0:null;break;case Object:case Array:M=M==null?M:JSON.stringify(M)}return M},fromAttribute(M,C){let H=M;switch(C){case Boolean:H=M!==null;break;case Number:H=M===null?null:Number(M);break;case Object:case Array:try{H=JSON.parse(M)}catch{H=null}}return H}},_1=(M,C)=>!q3(M,C),Y2={attribute:!0,type:String,converter:s1,reflect:!1,useDefault:!1,hasChanged:_1};Symbol.metadata??=Symbol("metadata"),E1.litPropertyMetadata??=new WeakMap;B=class extends HTMLElement{static addInitializer(C){this._$Ei(),(this.l??=[]).push(C)}static get observedAttributes(){return this.finalize(),this._$Eh&&[...this._$Eh.keys()]}static createProperty(C,H=Y2){if(H.state&&(H.attribute=!1),this._$Ei(),this.prototype.hasOwnProperty(C)&&((H=Object.create(H)).wrapped=!0),this.elementProperties.set(C,H),!H.noAccessor){let V=Symbol(),L=this.getPropertyDescriptor(C,V,H);L!==void 0&&X3(this.prototype,C,L)}}static getPropertyDescriptor(C,H,V){let{get:L,set:r}=Y3(this.prototype,C)??{get(){return this[H]},set(e){this[H]=e}};return{get:L,set(e){let t=L?.call(this);r?.call(this,e),this.requestUpdate(C,t,V)},configurable:!0,enumerable:!0}}static getPropertyOptions(C){return this.elementProperties.get(C)??Y2}static _$Ei(){if(this.hasOwnProperty(Z1("elementProperties")))return;let C=H0(this);C.finalize(),C.l!==void 0&&(this.l=[...C.l]),this.elementProperties=new Map(C.elementProperties)}static finalize(){if(this.hasOwnProperty(Z1("finalized")))return;if(this.finalized=!0,this._$Ei(),this.hasOwnProperty(Z1("properties"))){let H=this.properties,V=[...J3(H),...C0(H)];for(let L of V)this.createProperty(L,H[L])}let C=this[Symbol.metadata];if(C!==null){let H=litPropertyMetadata.get(C);if(H!==void 0)for(let[V,L]of H)this.elementProperties.set(V,L)}this._$Eh=new Map;for(let[H,V]of this.elementProperties){let L=this._$Eu(H,V);L!==void 0&&this._$Eh.set(L,H)}this.elementStyles=this.finalizeStyles(this.styles)}static finalizeStyles(C){let H=[];if(Array.isArray(C)){let V=new Set(C.flat(1/0).reverse());for(let L of V)H.unshift(s2(L))}else C!==void 0&&H.push(s2(C));return H}static _$Eu(C,H){let V=H.attribute;return V===!1?void 0:typeof V=="string"?V:typeof C=="string"?C.toLowerCase():void 0}constructor(){super(),this._$Ep=void 0,this.isUpdatePending=!1,this.hasUpdated=!1,this._$Em=null,this._$Ev()}_$Ev(){this._$ES=new Promise(C=>this.enableUpdating=C),this._$AL=new Map,this._$E_(),this.requestUpdate(),this.constructor.l?.forEach(C=>C(this))}addController(C){(this._$EO??=new Set).add(C),this.renderRoot!==void 0&&this.isConnected&&C.hostConnected?.()}removeController(C){this._$EO?.delete(C)}_$E_(){let C=new Map,H=this.constructor.elementProperties;for(let V of H.keys())this.hasOwnProperty(V)&&(C.set(V,this[V]),delete this[V]);C.size>0&&(this._$Ep=C)}createRenderRoot(){let C=this.shadowRoot??this.attachShadow(this.constructor.shadowRootOptions);return q2(C,this.constructor.elementStyles),C}connectedCallback(){this.renderRoot??=this.createRenderRoot(),this.enableUpdating(!0),this._$EO?.forEach(C=>C.hostConnected?.())}enableUpdating(C){}disconnectedCallback(){this._$EO?.forEach(C=>C.hostDisconnected?.())}attributeChangedCallback(C,H,V){this._$AK(C,V)}_$ET(C,H){let V=this.constructor.elementProperties.get(C),L=this.constructor._$Eu(C,V);if(L!==void 0&&V.reflect===!0){let r=(V.converter?.toAttribute!==void 0?V.converter:s1).toAttribute(H,V.type);this._$Em=C,r==null?this.removeAttribute(L):this.setAttribute(L,r),this._$Em=null}}_$AK(C,H){let V=this.constructor,L=V._$Eh.get(C);if(L!==void 0&&this._$Em!==L){let r=V.getPropertyOptions(L),e=typeof r.converter=="function"?{fromAttribute:r.converter}:r.converter?.fromAttribute!==void 0?r.converter:s1;this._$Em=L;let t=e.fromAttribute(H,r.type);this[L]=t??this._$Ej?.get(L)??t,this._$Em=null}}requestUpdate(C,H,V,L=!1,r){if(C!==void 0){let e=this.constructor;if(L===!1&&(r=this[C]),V??=e.getPropertyOptions(C),!((V.hasChanged??_1)(r,H)||V.useDefault&&V.reflect&&r===this._$Ej?.get(C)&&!this.hasAttribute(e._$Eu(C,V))))return;this.C(C,H,V)}this.isUpdatePending===!1&&(this._$ES=this._$EP())}C(C,H,{useDefault:V,reflect:L,wrapped:r},e){V&&!(this._$Ej??=new Map).has(C)&&(this._$Ej.set(C,e??H??this[C]),r!==!0||e!==void 0)||(this._$AL.has(C)||(this.hasUpdated||V||(H=void 0),this._$AL.set(C,H)),L===!0&&this._$Em!==C&&(this._$Eq??=new Set).add(C))}async _$EP(){this.isUpdatePending=!0;try{await this._$ES}catch(H){Promise.reject(H)}let C=this.scheduleUpdate();return C!=null&&await C,!this.isUpdatePending}scheduleUpdate(){return this.performUpdate()}performUpdate(){if(!this.isUpdatePending)return;if(!this.hasUpdated){if(this.renderRoot??=this.createRenderRoot(),this._$Ep){for(let[L,r]of this._$Ep)this[L]=r;this._$Ep=void 0}let V=this.constructor.elementProperties;if(V.size>0)for(let[L,r]of V){let{wrapped:e}=r,t=this[L];e!==!0||this._$AL.has(L)||t===void 0||this.C(L,void 0,r,t)}}let C=!1,H=this._$AL;try{C=this.shouldUpdate(H),C?(this.willUpdate(H),this._$EO?.forEach(V=>V.hostUpdate?.()),this.update(H)):this._$EM()}catch(V){throw C=!1,this._$EM(),V}C&&this._$AE(H)}willUpdate(C){}_$AE(C){this._$EO?.forEach(H=>H.hostUpdated?.()),this.hasUpdated||(this.hasUpdated=!0,this.firstUpdated(C)),this.updated(C)}_$EM(){this._$AL=new Map,this.isUpdatePending=!1}get updateComplete(){return this.getUpdateComplete()}getUpdateComplete(){return this._$ES}shouldUpdate(C){return!0}update(C){this._$Eq&&=this._$Eq.forEach(H=>this._$ET(H,this[H])),this._$EM()}updated(C){}firstUpdated(C){}};B.elementStyles=[],B.shadowRootOptions={mode:"open"},B[Z1("elementProperties")]=new Map,B[Z1("finalized")]=new Map,L0?.({ReactiveElement:B}),(E1.reactiveElementVersions??=[]).push("2.1.2")});function i5(M,C){if(!f2(M)||!M.hasOwnProperty("raw"))throw Error("invalid template strings array");return C5!==void 0?C5.createHTML(C):C}function z(M,C,H=M,V){if(C===R)return C;let L=V!==void 0?H._$Co?.[V]:H._$Cl,r=h1(C)?void 0:C._$litDirective$;return L?.constructor!==r&&(L?._$AO?.(!1),r===void 0?L=void 0:(L=new r(M),L._$AT(M,H,V)),V!==void 0?(H._$Co??=[])[V]=L:H._$Cl=L),L!==void 0&&(C=z(M,L._$AS(M,C.values),L,V)),C}var c2,J2,$1,C5,h2,T,O2,M0,Q,c1,h1,f2,e5,S2,S1,H5,V5,U,L5,M5,t5,g2,p,k,z0,R,m,r5,G,o5,O1,N1,V1,K,W1,I1,U1,G1,a5,r0,A5,L1=v(()=>{c2=globalThis,J2=M=>M,$1=c2.trustedTypes,C5=$1?$1.createPolicy("lit-html",{createHTML:M=>M}):void 0,h2="$lit$",T=`lit$${Math.random().toFixed(9).slice(2)}$`,O2="?"+T,M0=`<${O2}>`,Q=document,c1=()=>Q.createComment(""),h1=M=>M===null||typeof M!="object"&&typeof M!="function",f2=Array.isArray,e5=M=>f2(M)||typeof M?.[Symbol.iterator]=="function",S2=`[ 	
\f\r]`,S1=/<(?:(!--|\/[^a-zA-Z])|(\/?[a-zA-Z][^>\s]*)|(\/?$))/g,H5=/-->/g,V5=/>/g,U=RegExp(`>|${S2}(?:([^\\s"'>=/]+)(${S2}*=${S2}*(?:[^ 	
\f\r"'\`<>=]|("|')|))|$)`,"g"),L5=/'/g,M5=/"/g,t5=/^(?:script|style|textarea|title)$/i,g2=M=>(C,...H)=>({_$litType$:M,strings:C,values:H}),p=g2(1),k=g2(2),z0=g2(3),R=Symbol.for("lit-noChange"),m=Symbol.for("lit-nothing"),r5=new WeakMap,G=Q.createTreeWalker(Q,129);o5=(M,C)=>{let H=M.length-1,V=[],L,r=C===2?"<svg>":C===3?"<math>":"",e=S1;for(let t=0;t<H;t++){let i=M[t],o,A,a=-1,l=0;for(;l<i.length&&(e.lastIndex=l,A=e.exec(i),A!==null);)l=e.lastIndex,e===S1?A[1]==="!--"?e=H5:A[1]!==void 0?e=V5:A[2]!==void 0?(t5.test(A[2])&&(L=RegExp("</"+A[2],"g")),e=U):A[3]!==void 0&&(e=U):e===U?A[0]===">"?(e=L??S1,a=-1):A[1]===void 0?a=-2:(a=e.lastIndex-A[2].length,o=A[1],e=A[3]===void 0?U:A[3]==='"'?M5:L5):e===M5||e===L5?e=U:e===H5||e===V5?e=S1:(e=U,L=void 0);let n=e===U&&M[t+1].startsWith("/>")?" ":"";r+=e===S1?i+M0:a>=0?(V.push(o),i.slice(0,a)+h2+i.slice(a)+T+n):i+T+(a===-2?t:n)}return[i5(M,r+(M[H]||"<?>")+(C===2?"</svg>":C===3?"</math>":"")),V]},O1=class M{constructor({strings:C,_$litType$:H},V){let L;this.parts=[];let r=0,e=0,t=C.length-1,i=this.parts,[o,A]=o5(C,H);if(this.el=M.createElement(o,V),G.currentNode=this.el.content,H===2||H===3){let a=this.el.content.firstChild;a.replaceWith(...a.childNodes)}for(;(L=G.nextNode())!==null&&i.length<t;){if(L.nodeType===1){if(L.hasAttributes())for(let a of L.getAttributeNames())if(a.endsWith(h2)){let l=A[e++],n=L.getAttribute(a).split(T),d=/([.?@])?(.*)/.exec(l);i.push({type:1,index:r,name:d[2],strings:n,ctor:d[1]==="."?W1:d[1]==="?"?I1:d[1]==="@"?U1:K}),L.removeAttribute(a)}else a.startsWith(T)&&(i.push({type:6,index:r}),L.removeAttribute(a));if(t5.test(L.tagName)){let a=L.textContent.split(T),l=a.length-1;if(l>0){L.textContent=$1?$1.emptyScript:"";for(let n=0;n<l;n++)L.append(a[n],c1()),G.nextNode(),i.push({type:2,index:++r});L.append(a[l],c1())}}}else if(L.nodeType===8)if(L.data===O2)i.push({type:2,index:r});else{let a=-1;for(;(a=L.data.indexOf(T,a+1))!==-1;)i.push({type:7,index:r}),a+=T.length-1}r++}}static createElement(C,H){let V=Q.createElement("template");return V.innerHTML=C,V}};N1=class{constructor(C,H){this._$AV=[],this._$AN=void 0,this._$AD=C,this._$AM=H}get parentNode(){return this._$AM.parentNode}get _$AU(){return this._$AM._$AU}u(C){let{el:{content:H},parts:V}=this._$AD,L=(C?.creationScope??Q).importNode(H,!0);G.currentNode=L;let r=G.nextNode(),e=0,t=0,i=V[0];for(;i!==void 0;){if(e===i.index){let o;i.type===2?o=new V1(r,r.nextSibling,this,C):i.type===1?o=new i.ctor(r,i.name,i.strings,this,C):i.type===6&&(o=new G1(r,this,C)),this._$AV.push(o),i=V[++t]}e!==i?.index&&(r=G.nextNode(),e++)}return G.currentNode=Q,L}p(C){let H=0;for(let V of this._$AV)V!==void 0&&(V.strings!==void 0?(V._$AI(C,V,H),H+=V.strings.length-2):V._$AI(C[H])),H++}},V1=class M{get _$AU(){return this._$AM?._$AU??this._$Cv}constructor(C,H,V,L){this.type=2,this._$AH=m,this._$AN=void 0,this._$AA=C,this._$AB=H,this._$AM=V,this.options=L,this._$Cv=L?.isConnected??!0}get parentNode(){let C=this._$AA.parentNode,H=this._$AM;return H!==void 0&&C?.nodeType===11&&(C=H.parentNode),C}get startNode(){return this._$AA}get endNode(){return this._$AB}_$AI(C,H=this){C=z(this,C,H),h1(C)?C===m||C==null||C===""?(this._$AH!==m&&this._$AR(),this._$AH=m):C!==this._$AH&&C!==R&&this._(C):C._$litType$!==void 0?this.$(C):C.nodeType!==void 0?this.T(C):e5(C)?this.k(C):this._(C)}O(C){return this._$AA.parentNode.insertBefore(C,this._$AB)}T(C){this._$AH!==C&&(this._$AR(),this._$AH=this.O(C))}_(C){this._$AH!==m&&h1(this._$AH)?this._$AA.nextSibling.data=C:this.T(Q.createTextNode(C)),this._$AH=C}$(C){let{values:H,_$litType$:V}=C,L=typeof V=="number"?this._$AC(C):(V.el===void 0&&(V.el=O1.createElement(i5(V.h,V.h[0]),this.options)),V);if(this._$AH?._$AD===L)this._$AH.p(H);else{let r=new N1(L,this),e=r.u(this.options);r.p(H),this.T(e),this._$AH=r}}_$AC(C){let H=r5.get(C.strings);return H===void 0&&r5.set(C.strings,H=new O1(C)),H}k(C){f2(this._$AH)||(this._$AH=[],this._$AR());let H=this._$AH,V,L=0;for(let r of C)L===H.length?H.push(V=new M(this.O(c1()),this.O(c1()),this,this.options)):V=H[L],V._$AI(r),L++;L<H.length&&(this._$AR(V&&V._$AB.nextSibling,L),H.length=L)}_$AR(C=this._$AA.nextSibling,H){for(this._$AP?.(!1,!0,H);C!==this._$AB;){let V=J2(C).nextSibling;J2(C).remove(),C=V}}setConnected(C){this._$AM===void 0&&(this._$Cv=C,this._$AP?.(C))}},K=class{get tagName(){return this.element.tagName}get _$AU(){return this._$AM._$AU}constructor(C,H,V,L,r){this.type=1,this._$AH=m,this._$AN=void 0,this.element=C,this.name=H,this._$AM=L,this.options=r,V.length>2||V[0]!==""||V[1]!==""?(this._$AH=Array(V.length-1).fill(new String),this.strings=V):this._$AH=m}_$AI(C,H=this,V,L){let r=this.strings,e=!1;if(r===void 0)C=z(this,C,H,0),e=!h1(C)||C!==this._$AH&&C!==R,e&&(this._$AH=C);else{let t=C,i,o;for(C=r[0],i=0;i<r.length-1;i++)o=z(this,t[V+i],H,i),o===R&&(o=this._$AH[i]),e||=!h1(o)||o!==this._$AH[i],o===m?C=m:C!==m&&(C+=(o??"")+r[i+1]),this._$AH[i]=o}e&&!L&&this.j(C)}j(C){C===m?this.element.removeAttribute(this.name):this.element.setAttribute(this.name,C??"")}},W1=class extends K{constructor(){super(...arguments),this.type=3}j(C){this.element[this.name]=C===m?void 0:C}},I1=class extends K{constructor(){super(...arguments),this.type=4}j(C){this.element.toggleAttribute(this.name,!!C&&C!==m)}},U1=class extends K{constructor(C,H,V,L,r){super(C,H,V,L,r),this.type=5}_$AI(C,H=this){if((C=z(this,C,H,0)??m)===R)return;let V=this._$AH,L=C===m&&V!==m||C.capture!==V.capture||C.once!==V.once||C.passive!==V.passive,r=C!==m&&(V===m||L);L&&this.element.removeEventListener(this.name,this,V),r&&this.element.addEventListener(this.name,this,C),this._$AH=C}handleEvent(C){typeof this._$AH=="function"?this._$AH.call(this.options?.host??this.element,C):this._$AH.handleEvent(C)}},G1=class{constructor(C,H,V){this.element=C,this.type=6,this._$AN=void 0,this._$AM=H,this.options=V}get _$AU(){return this._$AM._$AU}_$AI(C){z(this,C)}},a5={M:h2,P:T,A:O2,C:1,L:o5,R:N1,D:e5,V:z,I:V1,H:K,N:I1,U:U1,B:W1,F:G1},r0=c2.litHtmlPolyfillSupport;r0?.(O1,V1),(c2.litHtmlVersions??=[]).push("3.3.3");A5=(M,C,H)=>{let V=H?.renderBefore??C,L=V._$litPart$;if(L===void 0){let r=H?.renderBefore??null;V._$litPart$=L=new V1(C.insertBefore(c1(),r),r,void 0,H??{})}return L._$AI(M),L}});var k2,c,e0,d5=v(()=>{u1();u1();L1();L1();k2=globalThis,c=class extends B{constructor(){super(...arguments),this.renderOptions={host:this},this._$Do=void 0}createRenderRoot(){let C=super.createRenderRoot();return this.renderOptions.renderBefore??=C.firstChild,C}update(C){let H=this.render();this.hasUpdated||(this.renderOptions.isConnected=this.isConnected),super.update(C),this._$Do=A5(H,this.renderRoot,this.renderOptions)}connectedCallback(){super.connectedCallback(),this._$Do?.setConnected(!0)}disconnectedCallback(){super.disconnectedCallback(),this._$Do?.setConnected(!1)}render(){return R}};c._$litElement$=!0,c.finalized=!0,k2.litElementHydrateSupport?.({LitElement:c});e0=k2.litElementPolyfillSupport;e0?.({LitElement:c});(k2.litElementVersions??=[]).push("4.2.2")});var p5=v(()=>{});var f=v(()=>{u1();L1();d5();p5()});var _,m5=v(()=>{_=M=>(C,H)=>{H!==void 0?H.addInitializer(()=>{customElements.define(M,C)}):customElements.define(M,C)}});function b(M){return(C,H)=>typeof H=="object"?i0(M,C,H):((V,L,r)=>{let e=L.hasOwnProperty(r);return L.constructor.createProperty(r,V),e?Object.getOwnPropertyDescriptor(L,r):void 0})(M,C,H)}var t0,i0,b2=v(()=>{u1();t0={attribute:!0,type:String,converter:s1,reflect:!1,hasChanged:_1},i0=(M=t0,C,H)=>{let{kind:V,metadata:L}=H,r=globalThis.litPropertyMetadata.get(L);if(r===void 0&&globalThis.litPropertyMetadata.set(L,r=new Map),V==="setter"&&((M=Object.create(M)).wrapped=!0),r.set(H.name,M),V==="accessor"){let{name:e}=H;return{set(t){let i=C.get.call(this);C.set.call(this,t),this.requestUpdate(e,i,M,!0,t)},init(t){return t!==void 0&&this.C(e,void 0,M,t),t}}}if(V==="setter"){let{name:e}=H;return function(t){let i=this[e];C.call(this,t),this.requestUpdate(e,i,M,!0,t)}}throw Error("Unsupported decorator location: "+V)}});function g(M){return b({...M,state:!0,attribute:!1})}var n5=v(()=>{b2();});var l5=v(()=>{});var M1=v(()=>{});var v5=v(()=>{M1();});var x5=v(()=>{M1();});var Z5=v(()=>{M1();});var s5=v(()=>{M1();});var u5=v(()=>{M1();});var f1=v(()=>{m5();b2();n5();l5();v5();x5();Z5();s5();u5()});var r1,z1=v(()=>{"use strict";r1=M=>"plan"in M});function q1(M){let C=Object.fromEntries(Object.entries(M).filter(([,e])=>e!=null)),H={...K1,...C},V=(e,t,i)=>{if(!e)throw new Error(`${t} must be ${i}`)},{layout:L,loads:r=[]}=H;V(L==="full"||L==="compact","layout","full or compact"),V(Array.isArray(r)&&r.every(e=>typeof e=="string"),"loads","a list of entity ids");for(let e of["title","config_entry_id"])V(typeof(H[e]??"")=="string",e,"text");for(let e of w2)V(typeof H[e]=="boolean",e,"true or false");for(let e of j1){let[t,{min:i,max:o}]=[H[e],k1[e]];V(typeof t=="number"&&t>=i&&t<=o,e,`a number from ${i} to ${o}`)}return H}function g1(M,C){return M.plan.loads.find(H=>Object.values(M.entities[H.id]??{}).includes(C))}function X1(M,{config_entry_id:C,loads:H}){return C?M.find(L=>L.id===C):M.find(L=>r1(L)&&H?.some(r=>g1(L,r)))??M.find(L=>L.state!=="disabled")??M[0]}function S5(M,C){let H=C.loads??[],V=H.length?[...new Set(H.flatMap(L=>g1(M,L)??[]))]:M.plan.loads;return{loads:C.layout==="compact"?V.slice(0,1):V,unknown:H.filter(L=>!g1(M,L))}}var y2,K1,j1,k1,w2,b1=v(()=>{"use strict";z1();y2="custom:lowtide-card",K1={layout:"full",hours_ahead:24,hours_back:4,show_summary:!0,show_price:!0,show_solar:!0,show_battery:!0},j1=["hours_ahead","hours_back"],k1={hours_ahead:{min:1,max:48},hours_back:{min:0,max:12}},w2=["show_summary","show_price","show_solar","show_battery"]});var c5,Y1,h5=v(()=>{"use strict";c5=new WeakMap,Y1=class M{constructor(C){this.connection=C;this.listeners=new Set;this.attempt=0;this.failures=0;C.addEventListener("ready",()=>this.subscribe()),C.addEventListener("disconnected",()=>{this.unsubscribe=void 0,this.stop()})}static of(C){let H=c5.get(C)??new M(C);return c5.set(C,H),H}watch(C){return this.listeners.add(C),this.listeners.size===1&&this.subscribe(),()=>{this.listeners.delete(C),this.listeners.size||this.stop()}}async subscribe(){if(this.stop(),!this.listeners.size||!this.connection.connected)return;let C=this.attempt;try{let H=await this.connection.subscribeMessage(V=>C===this.attempt&&this.receive(V.homes),{type:"lowtide/subscribe_homes"},{resubscribe:!1});C===this.attempt?this.unsubscribe=H:await H()}catch(H){if(C!==this.attempt)return;this.error=typeof H=="object"&&H?H:{},this.timer=setTimeout(()=>this.subscribe(),Math.min(1e3*2**this.failures++,15e3)),this.notify()}}stop(){this.attempt++,clearTimeout(this.timer),this.unsubscribe?.().catch(()=>{}),this.unsubscribe=void 0}receive(C){this.homes=C.map(H=>({...this.homes?.find(V=>V.id===H.id),...H})),this.error=void 0,this.failures=0,this.notify()}notify(){for(let C of this.listeners)C()}}});var e1,P2=v(()=>{"use strict";h5();e1=class{constructor(C,H){this.host=C;this.onChange=H;C.addController(this)}hostConnected(){this.hostUpdate(),this.onChange()}hostUpdate(){this.unwatch||!this.host.hass||!this.host.isConnected||(this.feed=Y1.of(this.host.hass.connection),this.unwatch=this.feed.watch(this.onChange))}hostDisconnected(){this.unwatch?.(),this.unwatch=void 0}}});var y1,w=v(()=>{"use strict";y1=(M,C)=>Math.ceil(M/C)*C});function f5(M){let C={day:"numeric",hour:"numeric",minute:"numeric"},H=new Intl.DateTimeFormat("en",{...C,hourCycle:"h23",timeZone:M});return V=>{let L=H.formatToParts(V),r=e=>Number(L.find(t=>t.type===e)?.value);return{day:r("day"),hour:r("hour"),minute:r("minute")}}}var O5,J1,g5=v(()=>{"use strict";w();O5={comma_decimal:"en-US",decimal_comma:"de",space_comma:"fr",quote_decimal:"de-CH",none:"en-US",system:void 0};J1=class{constructor({locale:C,config:H}){this.numbers=new Map;this.locale=C,this.temperatureUnit=H.unit_system.temperature;let V=C.time_zone==="server"?H.time_zone:void 0,L=new Intl.DateTimeFormat(C.time_format==="system"?void 0:C.language,{hour:"numeric"}),r=C.time_format==="12"||C.time_format!=="24"&&L.resolvedOptions().hour12,e=t=>new Intl.DateTimeFormat(C.language,{...t,timeZone:V,hourCycle:r?"h12":"h23"}).format;this.time=e({hour:r?"numeric":"2-digit",minute:"2-digit"}),this.hour=r?e({hour:"numeric"}):this.time,this.weekday=e({weekday:"short"}),this.wallClock=f5(V),this.homeClock=f5(H.time_zone)}moment(C,H){return this.wallClock(C).day===this.wallClock(H).day?this.time(C):`${this.weekday(C)} ${this.time(C)}`}duration(C){let H=Math.max(Math.round(C/6e4),1),V={hour:Math.floor(H*6e4/36e5),minute:H%60};return Object.entries(V).filter(([,L])=>L).map(([L,r])=>new Intl.NumberFormat(this.locale.language,{style:"unit",unit:L}).format(r)).join(" ")}number(C,H,V={}){let{number_format:L,language:r}=this.locale,e=JSON.stringify([H,V]),t=this.numbers.get(e)??new Intl.NumberFormat(L in O5?O5[L]:r,{...V,minimumFractionDigits:H,maximumFractionDigits:H,useGrouping:L!=="none"});return this.numbers.set(e,t),t.format(Number(C.toFixed(H))||0)}amount(C,H,V=1){return`${this.number(C,V)} ${H}`}percent(C){return this.number(C,0,{style:"unit",unit:"percent"})}money(C,H,V=Math.abs(C)<1e3?2:0){return/^[A-Z]{3}$/.test(H)?this.number(C,V,{style:"currency",currency:H}):this.amount(C,H,V)}price(C,H){let V=Math.abs(C);return this.money(C,H,V<1?3:V<100?2:0)}temperature(C){return this.amount(this.degrees(C),this.temperatureUnit)}band(C,H){let V=[this.degrees(C),this.degrees(H)],L=V.some(r=>Math.abs(r-Math.round(r))>.45)?1:0;return`${V.map(r=>this.number(r,L)).join("–")} ${this.temperatureUnit}`}degrees(C){return this.temperatureUnit==="°F"?C*1.8+32:C}warming(C){return this.amount(this.degrees(C)-this.degrees(0),this.temperatureUnit)}}});var t1,k5,b5,y5,w5,P5,B2,C2,B5,T5,R5,F5,T2,D5,E5,_5,$5,R2,N5,W5,I5,U5,G5,F=v(()=>{t1="M11,15H13V17H11V15M11,7H13V13H11V7M12,2C6.47,2 2,6.5 2,12A10,10 0 0,0 12,22A10,10 0 0,0 22,12A10,10 0 0,0 12,2M12,20A8,8 0 0,1 4,12A8,8 0 0,1 12,4A8,8 0 0,1 20,12A8,8 0 0,1 12,20Z",k5="M12,2L1,21H23M12,6L19.53,19H4.47M11,10V14H13V10M11,16V18H13V16",b5="M19.8 5.67C21.05 7.19 21.82 9.04 22 11H19.94C19.74 9.57 19.16 8.22 18.26 7.1L19.8 5.67M13 2.05C14.96 2.24 16.81 3 18.33 4.26L16.9 5.69C15.77 4.8 14.42 4.24 13 4.05V2.05M11 2.06C9.04 2.26 7.19 3.03 5.67 4.27L7.1 5.69C8.23 4.81 9.58 4.24 11 4.06V2.06M4.26 5.67L5.63 7.06V7.1C4.75 8.23 4.18 9.58 4 11H2C2.21 9.04 3 7.18 4.26 5.67M2 14V19L3.6 17.4C5.38 20.17 8.47 22 12 22C16.82 22 20.87 18.55 21.8 14H19.75C18.86 17.45 15.72 20 12 20C9.05 20 6.39 18.39 5 16L7 14H2M12 17L13.56 13.58L17 12L13.56 10.44L12 7L10.43 10.44L7 12L10.43 13.58L12 17Z",y5="M5,6H23V18H5V6M14,9A3,3 0 0,1 17,12A3,3 0 0,1 14,15A3,3 0 0,1 11,12A3,3 0 0,1 14,9M9,8A2,2 0 0,1 7,10V14A2,2 0 0,1 9,16H19A2,2 0 0,1 21,14V10A2,2 0 0,1 19,8H9M1,10H3V20H19V22H1V10Z",w5="M7.41,8.58L12,13.17L16.59,8.58L18,10L12,16L6,10L7.41,8.58Z",P5="M14.47 15.08L11 13V7H12.5V12.25L15.58 14.08C15.17 14.36 14.79 14.7 14.47 15.08M13.08 19.92C12.72 19.97 12.37 20 12 20C7.58 20 4 16.42 4 12S7.58 4 12 4 20 7.58 20 12C20 12.37 19.97 12.72 19.92 13.08C20.61 13.18 21.25 13.4 21.84 13.72C21.94 13.16 22 12.59 22 12C22 6.5 17.5 2 12 2S2 6.5 2 12C2 17.5 6.47 22 12 22C12.59 22 13.16 21.94 13.72 21.84C13.4 21.25 13.18 20.61 13.08 19.92M18 15V18H15V20H18V23H20V20H23V18H20V15H18Z",B2="M19,6.41L17.59,5L12,10.59L6.41,5L5,6.41L10.59,12L5,17.59L6.41,19L12,13.41L17.59,19L19,17.59L13.41,12L19,6.41Z",C2="M14.4,6H20V16H13L12.6,14H7V21H5V4H14L14.4,6M14,14H16V12H18V10H16V8H14V10L13,8V6H11V8H9V6H7V8H9V10H7V12H9V10H11V12H13V10L14,12V14M11,10V8H13V10H11M14,10H16V12H14V10Z",B5="M12 20L5 20V12H2L12 3L14.78 5.5H14V7.17C12.84 7.58 12 8.7 12 10V20M15 9H16V7.5H20V9H21C21.55 9 22 9.45 22 10V21C22 21.55 21.55 22 21 22H15C14.45 22 14 21.55 14 21V10C14 9.45 14.45 9 15 9M16 11V14H20V11H16Z",T5="M11,9H13V7H11M12,20C7.59,20 4,16.41 4,12C4,7.59 7.59,4 12,4C16.41,4 20,7.59 20,12C20,16.41 16.41,20 12,20M12,2A10,10 0 0,0 2,12A10,10 0 0,0 12,22A10,10 0 0,0 22,12A10,10 0 0,0 12,2M11,17H13V11H11V17Z",R5="M7,10L12,15L17,10H7Z",F5="M13,16V8H15V16H13M9,16V8H11V16H9M12,2A10,10 0 0,1 22,12A10,10 0 0,1 12,22A10,10 0 0,1 2,12A10,10 0 0,1 12,2M12,4A8,8 0 0,0 4,12A8,8 0 0,0 12,20A8,8 0 0,0 20,12A8,8 0 0,0 12,4Z",T2="M8,5.14V19.14L19,12.14L8,5.14Z",D5="M16,7V3H14V7H10V3H8V7H8C7,7 6,8 6,9V14.5L9.5,18V21H14.5V18L18,14.5V9C18,8 17,7 16,7Z",E5="M16 7V3H14V7H10V3H8V7C7 7 6 8 6 9V14.5L9.5 18V21H14.5V18L18 14.5V9C18 8 17 7 16 7M16 13.67L13.09 16.59L12.67 17H11.33L10.92 16.59L8 13.67V9.09C8 9.06 8.06 9 8.09 9H15.92C15.95 9 16 9.06 16 9.09V13.67Z",_5="M7.95,3L6.53,5.19L7.95,7.4H7.94L5.95,10.5L4.22,9.6L5.64,7.39L4.22,5.19L6.22,2.09L7.95,3M13.95,2.89L12.53,5.1L13.95,7.3L13.94,7.31L11.95,10.4L10.22,9.5L11.64,7.3L10.22,5.1L12.22,2L13.95,2.89M20,2.89L18.56,5.1L20,7.3V7.31L18,10.4L16.25,9.5L17.67,7.3L16.25,5.1L18.25,2L20,2.89M2,22V14A2,2 0 0,1 4,12H20A2,2 0 0,1 22,14V22H20V20H4V22H2M6,14A1,1 0 0,0 5,15V17A1,1 0 0,0 6,18A1,1 0 0,0 7,17V15A1,1 0 0,0 6,14M10,14A1,1 0 0,0 9,15V17A1,1 0 0,0 10,18A1,1 0 0,0 11,17V15A1,1 0 0,0 10,14M14,14A1,1 0 0,0 13,15V17A1,1 0 0,0 14,18A1,1 0 0,0 15,17V15A1,1 0 0,0 14,14M18,14A1,1 0 0,0 17,15V17A1,1 0 0,0 18,18A1,1 0 0,0 19,17V15A1,1 0 0,0 18,14Z",$5="M13.13 22.19L11.5 18.36C13.07 17.78 14.54 17 15.9 16.09L13.13 22.19M5.64 12.5L1.81 10.87L7.91 8.1C7 9.46 6.22 10.93 5.64 12.5M19.22 4C19.5 4 19.75 4 19.96 4.05C20.13 5.44 19.94 8.3 16.66 11.58C14.96 13.29 12.93 14.6 10.65 15.47L8.5 13.37C9.42 11.06 10.73 9.03 12.42 7.34C15.18 4.58 17.64 4 19.22 4M19.22 2C17.24 2 14.24 2.69 11 5.93C8.81 8.12 7.5 10.53 6.65 12.64C6.37 13.39 6.56 14.21 7.11 14.77L9.24 16.89C9.62 17.27 10.13 17.5 10.66 17.5C10.89 17.5 11.13 17.44 11.36 17.35C13.5 16.53 15.88 15.19 18.07 13C23.73 7.34 21.61 2.39 21.61 2.39S20.7 2 19.22 2M14.54 9.46C13.76 8.68 13.76 7.41 14.54 6.63S16.59 5.85 17.37 6.63C18.14 7.41 18.15 8.68 17.37 9.46C16.59 10.24 15.32 10.24 14.54 9.46M8.88 16.53L7.47 15.12L8.88 16.53M6.24 22L9.88 18.36C9.54 18.27 9.21 18.12 8.91 17.91L4.83 22H6.24M2 22H3.41L8.18 17.24L6.76 15.83L2 20.59V22M2 19.17L6.09 15.09C5.88 14.79 5.73 14.47 5.64 14.12L2 17.76V19.17Z",R2="M16,18H18V6H16M6,18L14.5,12L6,6V18Z",N5="M20.79,13.95L18.46,14.57L16.46,13.44V10.56L18.46,9.43L20.79,10.05L21.31,8.12L19.54,7.65L20,5.88L18.07,5.36L17.45,7.69L15.45,8.82L13,7.38V5.12L14.71,3.41L13.29,2L12,3.29L10.71,2L9.29,3.41L11,5.12V7.38L8.5,8.82L6.5,7.69L5.92,5.36L4,5.88L4.47,7.65L2.7,8.12L3.22,10.05L5.55,9.43L7.55,10.56V13.45L5.55,14.58L3.22,13.96L2.7,15.89L4.47,16.36L4,18.12L5.93,18.64L6.55,16.31L8.55,15.18L11,16.62V18.88L9.29,20.59L10.71,22L12,20.71L13.29,22L14.7,20.59L13,18.88V16.62L15.5,15.17L17.5,16.3L18.12,18.63L20,18.12L19.53,16.35L21.3,15.88L20.79,13.95M9.5,10.56L12,9.11L14.5,10.56V13.44L12,14.89L9.5,13.44V10.56Z",W5="M11.45,2V5.55L15,3.77L11.45,2M10.45,8L8,10.46L11.75,11.71L10.45,8M2,11.45L3.77,15L5.55,11.45H2M10,2H2V10C2.57,10.17 3.17,10.25 3.77,10.25C7.35,10.26 10.26,7.35 10.27,3.75C10.26,3.16 10.17,2.57 10,2M17,22V16H14L19,7V13H22L17,22Z",I5="M14.83,11.17C16.39,12.73 16.39,15.27 14.83,16.83C13.27,18.39 10.73,18.39 9.17,16.83L14.83,11.17M6,2H18A2,2 0 0,1 20,4V20A2,2 0 0,1 18,22H6A2,2 0 0,1 4,20V4A2,2 0 0,1 6,2M7,4A1,1 0 0,0 6,5A1,1 0 0,0 7,6A1,1 0 0,0 8,5A1,1 0 0,0 7,4M10,4A1,1 0 0,0 9,5A1,1 0 0,0 10,6A1,1 0 0,0 11,5A1,1 0 0,0 10,4M12,8A6,6 0 0,0 6,14A6,6 0 0,0 12,20A6,6 0 0,0 18,14A6,6 0 0,0 12,8Z",U5="M8 2C6.89 2 6 2.89 6 4V16C6 17.11 6.89 18 8 18H9V20H6V22H9C10.11 22 11 21.11 11 20V18H13V20C13 21.11 13.89 22 15 22H18V20H15V18H16C17.11 18 18 17.11 18 16V4C18 2.89 17.11 2 16 2H8M12 4.97A2 2 0 0 1 14 6.97A2 2 0 0 1 12 8.97A2 2 0 0 1 10 6.97A2 2 0 0 1 12 4.97M10 14.5H14V16H10V14.5Z",G5="M20,12H22V14H20C18.62,14 17.26,13.65 16,13C13.5,14.3 10.5,14.3 8,13C6.74,13.65 5.37,14 4,14H2V12H4C5.39,12 6.78,11.53 8,10.67C10.44,12.38 13.56,12.38 16,10.67C17.22,11.53 18.61,12 20,12M20,6H22V8H20C18.62,8 17.26,7.65 16,7C13.5,8.3 10.5,8.3 8,7C6.74,7.65 5.37,8 4,8H2V6H4C5.39,6 6.78,5.53 8,4.67C10.44,6.38 13.56,6.38 16,4.67C17.22,5.53 18.61,6 20,6M20,18H22V20H20C18.62,20 17.26,19.65 16,19C13.5,20.3 10.5,20.3 8,19C6.74,19.65 5.37,20 4,20H2V18H4C5.39,18 6.78,17.53 8,16.67C10.44,18.38 13.56,18.38 16,16.67C17.22,17.53 18.61,18 20,18Z"});var Q5,o0,i1,F2=v(()=>{"use strict";w();Q5=15*6e4,o0=46,i1=class{constructor(C,H,V){this.start=C;this.now=H;this.end=V}x(C){let H=(C-this.start)/(this.end-this.start);return Math.round(Math.min(Math.max(H,0),1)*1e4)/100}instantAt(C){return this.start+Math.min(Math.max(C,0),1)*(this.end-this.start)}overlaps(C,H){return H>=this.start&&C<this.end}ticks(C,H){let V=H*36e5/(this.end-this.start),L=[1,2,3,4,6,12].find(e=>e*V>=o0)??24,r=[];for(let e=y1(this.start,Q5);e<=this.end;){let{hour:t,minute:i}=C.wallClock(e),o=t===0,A=o?C.weekday(e):C.hour(e),a=L>1&&e-(r.at(-1)?.at??0)<=36e5;i===0&&t%L===0&&!a&&r.push({at:e,label:A,isMidnight:o}),e+=i===0?36e5:Q5}return r}}});function j(M,C){return(C??[]).map((H,V)=>{let L=Date.parse(M.start[V]??"");return{start:L,end:L+M.slot_minutes*6e4,value:H}})}function D2(M,C){return M.find(H=>H.start<=C&&C<H.end)}function a0(M,C,H){let V=[];for(let L of[...M.samples,M.latest]){let[r,e]=[Math.min(Date.parse(L.at),H),C(L)];if(e==null)continue;let t=V.at(-1);t&&r-(t.at(-1)?.at??0)<=z5?t.push({at:r,value:e}):V.push([{at:r,value:e}])}return V}function H2(M,C,H,V,L){let r=a0(M,H,C),e=j(M.plan,V).map(({start:o,end:A,value:a})=>({at:o+L*(A-o),value:a})).filter(o=>o.at>C),t=r.at(-1)?.at(-1),i=t&&C-t.at<=z5?t.value:void 0;return i!==void 0&&r.at(-1)?.push({at:C,value:i}),{measured:r,expected:e[0]?[{at:C,value:i??e[0].value},...e]:[]}}function w1({measured:M,expected:C},H){for(let V of[...M,C]){let L=V.findIndex(t=>t.at>=H),[r,e]=[V[L-1],V[L]];if(e?.at===H)return e.value;if(r&&e)return r.value+(e.value-r.value)*(H-r.at)/(e.at-r.at)}}function E2(M,C,H){let V=L=>{let r=w1({measured:[],expected:M},L);return r===void 0?[]:[{at:L,value:r}]};return[...V(C),...M.filter(({at:L})=>C<L&&L<H),...V(H)]}function K5({plan:M,samples:C}){let H=j(M,M.import_price).map((r,e)=>({...r,isEstimated:M.price_estimated[e]??!1})),V=M.slot_minutes*6e4,L=new Map;for(let{at:r,import_price:e}of C){let t=Math.floor(Date.parse(r)/V)*V;e!==null&&t<(H[0]?.start??1/0)&&L.set(t,{start:t,end:t+V,value:e,isEstimated:!1})}return[...L.values(),...H]}var z5,V2=v(()=>{"use strict";w();z5=16*6e4});function A0(M,C){return{key:M.start,stage:M.under_way?"running":"past",start:Math.min(Date.parse(M.start),C),end:M.under_way?C:Math.min(Date.parse(M.end),C),energyKwh:M.energy_kwh,cost:M.cost,reason:M.reason,isEstimated:!1,powerKw:[]}}function d0(M,C,H,V){let[L,r]=[Math.max(Date.parse(H.start),V),Date.parse(H.end)],e=A=>j(M.plan,A).filter(a=>a.end>L&&a.start<r),t=A=>A.end-Math.max(A.start,L),i=e(C.power_kw),o=L===V;return{key:H.id,stage:"planned",start:L,end:r,energyKwh:o?j5(i,A=>A.value*t(A)/36e5):H.energy_kwh,cost:o?j5(e(C.cost),A=>A.value*t(A)/(A.end-A.start)):H.cost,reason:H.reason,isEstimated:H.price_estimated,powerKw:i}}function q5(M,C,H){let V=(M.past_runs[C.id]??[]).map(i=>A0(i,H)),L=C.runs.filter(i=>Date.parse(i.end)>H).map(i=>d0(M,C,i,H)),[r,e]=[V.at(-1),L[0]];if(e?.start===H&&C.run&&C.kind!=="appliance"&&(e.reason=C.reason),r?.stage!=="running"||e?.start!==H)return[...V,...L];let t={...e,key:r.key,stage:"running",start:r.start,energyKwh:r.energyKwh+e.energyKwh,cost:r.cost===null?null:r.cost+(e.cost??0),reason:C.kind==="appliance"?r.reason:e.reason};return[...V.slice(0,-1),t,...L.slice(1)]}var j5,o1,L2,P1=v(()=>{"use strict";V2();w();j5=(M,C)=>M.reduce((H,V)=>H+C(V),0);o1=M=>M.find(C=>C.stage==="running"),L2=(M,C)=>M.find(H=>H.stage==="planned"&&H.start>C)});var X5,Y5=v(()=>{"use strict";X5={description:"Wann deine Geräte laufen und warum: Preise, Sonne, Batterie und alle Verbraucher auf einer Zeitachse.",now:"Jetzt",next:"Als Nächstes",saved:"Gespart",nothing_running:"Nichts läuft",nothing_planned:"Nichts geplant",until:"bis {time}",in:"in {duration}",planned_saving:"Geplant: {money}",price:"Preis",solar:"Solar",battery:"Batterie",time_axis:"Zeit. Die Pfeiltasten zeigen die Werte zu anderen Zeiten.",estimated:"Geschätzt",measured:"Gemessen",predicted:"Erwartet",band:"Komfortbereich",past:"Gelaufen",planned:"Geplant",running:"Läuft",on:"An",off:"Aus",starts:"Start {time}",by_hand_until:"Manuell bis {time}",by_itself:"Nicht von Lowtide gestartet",price_estimated:"Der Preis ist geschätzt",plan_only:"Nur Planung",run_now:"Jetzt starten",skip:"{duration} aussetzen",boost:"Aufheizen",stop_boost:"Aufheizen beenden",resume:"Zurück zur Automatik",schedule:"Einplanen",cancel:"Abbrechen",finish_by:"Fertig bis",from_now:"ab jetzt",from:"ab {time}",shortfall_too_cold:"{name} wird {from} um bis zu {amount} zu kalt.",shortfall_too_warm:"{name} wird {from} um bis zu {amount} zu warm.",shortfall_energy_missing:"{name} bekommt {amount} weniger als nötig.",shortfall_late:"{name} wird {amount} zu spät fertig.",shortfall_quiet_hours:"{name} läuft {amount} in der Ruhezeit.",shortfall_overlap:"{name} läuft {from} gleichzeitig mit einem Verbraucher, den es meiden soll.",shortfall_over_limit:"Das Haus bezieht {from} bis zu {amount} mehr als erlaubt.",shortfall_battery_low:"Die Batterie liegt {from} bis zu {amount} unter ihrer Reserve.",shortfall:"{name} verfehlt {from} ein Ziel.",status_no_prices:"Ohne Preise lässt sich der Plan nicht erneuern. Prüfe die Preisquelle.",status_failed:"Die Planung ist fehlgeschlagen. Einzelheiten stehen im Protokoll.",status_fallback:"Dieser Plan stammt vom Ersatzplaner und spart vielleicht weniger.",status_starting:"Der erste Plan wird erstellt …",automatic_off:"Die automatische Steuerung ist aus: Lowtide plant, schaltet aber nichts.",turn_on:"Einschalten",offline:"Warten auf Home Assistant. Dies ist der letzte bekannte Plan.",unknown_load:"{entity} gehört zu keinem Verbraucher dieses Zuhauses.",loading:"Der Plan wird geladen",no_home:"Kein Zuhause vorhanden",no_home_hint:"Richte Lowtide mit deinem Strompreis ein, dann erscheint hier der Plan.",no_home_for_user:"Lowtide ist nicht eingerichtet, oder du darfst es nicht sehen. Frage einen Administrator.",home_gone_hint:"Das Zuhause dieser Karte wurde entfernt. Bearbeite die Karte und wähle ein anderes.",set_up:"Lowtide einrichten",no_loads:"Noch keine Verbraucher",no_loads_hint:"Füge Warmwasser, Heizung oder Kühlung, ein Haushaltsgerät oder einen flexiblen Verbraucher hinzu, und Lowtide plant dafür.",add_load:"Verbraucher hinzufügen",home_failed:"{name} konnte nicht starten",home_disabled:"{name} ist deaktiviert",not_planning:"Lowtide plant und schaltet in diesem Zuhause nichts.",open_settings:"Einstellungen öffnen",error:"Der Plan lässt sich nicht laden",retry:"Erneut versuchen",option_title:"Titel",option_layout:"Layout",option_full:"Ganzer Plan",option_compact:"Kompakt: ein Verbraucher",option_config_entry_id:"Zuhause",option_loads:"Verbraucher",option_loads_hint:"Leer lassen, um alle zu zeigen.",option_load:"Verbraucher",option_hours_ahead:"Stunden voraus",option_hours_back:"Stunden zurück",option_show_summary:"Übersicht zeigen",option_show_price:"Preis zeigen",option_show_solar:"Solar zeigen",option_show_battery:"Batterie zeigen"}});var M2,J5=v(()=>{"use strict";M2={description:"When your devices run, and why: prices, sun, battery and each load on one time axis.",now:"Now",next:"Next",saved:"Saved",nothing_running:"Nothing running",nothing_planned:"Nothing planned",until:"until {time}",in:"in {duration}",planned_saving:"Planned: {money}",price:"Price",solar:"Solar",battery:"Battery",time_axis:"Time. The arrow keys show the values at other times.",estimated:"Estimated",measured:"Measured",predicted:"Predicted",band:"Comfort band",past:"Ran",planned:"Planned",running:"Running",on:"On",off:"Off",starts:"Starts {time}",by_hand_until:"Set by hand until {time}",by_itself:"Not started by Lowtide",price_estimated:"The price is an estimate",plan_only:"Plan only",run_now:"Run now",skip:"Skip {duration}",boost:"Boost",stop_boost:"Stop boost",resume:"Resume automatic",schedule:"Schedule",cancel:"Cancel",finish_by:"Finish by",from_now:"starting now",from:"from {time}",shortfall_too_cold:"{name} will be up to {amount} too cold, {from}.",shortfall_too_warm:"{name} will be up to {amount} too warm, {from}.",shortfall_energy_missing:"{name} will get {amount} less than it needs.",shortfall_late:"{name} will finish {amount} late.",shortfall_quiet_hours:"{name} will run for {amount} in its quiet hours.",shortfall_overlap:"{name} will run together with a load that it should avoid, {from}.",shortfall_over_limit:"The home will draw up to {amount} more than its limit, {from}.",shortfall_battery_low:"The battery will be up to {amount} under its reserve, {from}.",shortfall:"{name} will miss a goal, {from}.",status_no_prices:"There are no prices, so the plan can't be renewed. Check the price source.",status_failed:"Planning failed. The log has the details.",status_fallback:"This plan is from the fallback planner, and may save less.",status_starting:"Making the first plan…",automatic_off:"Automatic control is off: Lowtide plans, but switches nothing.",turn_on:"Turn on",offline:"Waiting for Home Assistant. This is the last known plan.",unknown_load:"{entity} is not part of a load of this home.",loading:"Loading the plan",no_home:"No home to show",no_home_hint:"Set up Lowtide with your electricity price, and the plan appears here.",no_home_for_user:"Lowtide isn't set up, or you may not see it. Ask an administrator.",home_gone_hint:"This card's home has been removed. Edit the card to choose another.",set_up:"Set up Lowtide",no_loads:"No loads yet",no_loads_hint:"Add a water heater, heating or cooling, an appliance or a flexible load, and Lowtide plans it.",add_load:"Add a load",home_failed:"{name} could not start",home_disabled:"{name} is disabled",not_planning:"Lowtide neither plans nor switches anything in this home.",open_settings:"Open settings",error:"The plan can't be loaded",retry:"Try again",option_title:"Title",option_layout:"Layout",option_full:"Whole plan",option_compact:"Compact: one load",option_config_entry_id:"Home",option_loads:"Loads",option_loads_hint:"Leave this empty to show all.",option_load:"Load",option_hours_ahead:"Hours ahead",option_hours_back:"Hours back",option_show_summary:"Show summary",option_show_price:"Show price",option_show_solar:"Show solar",option_show_battery:"Show battery"}});var C3,H3=v(()=>{"use strict";C3={description:"Wanneer je apparaten draaien en waarom: prijzen, zon, batterij en alle verbruikers op één tijdas.",now:"Nu",next:"Hierna",saved:"Bespaard",nothing_running:"Niets aan",nothing_planned:"Niets gepland",until:"tot {time}",in:"over {duration}",planned_saving:"Gepland: {money}",price:"Prijs",solar:"Zon",battery:"Batterij",time_axis:"Tijd. De pijltoetsen tonen de waarden op andere tijden.",estimated:"Geschat",measured:"Gemeten",predicted:"Verwacht",band:"Comfortbereik",past:"Gedraaid",planned:"Gepland",running:"Draait",on:"Aan",off:"Uit",starts:"Start {time}",by_hand_until:"Handmatig tot {time}",by_itself:"Niet door Lowtide gestart",price_estimated:"De prijs is een schatting",plan_only:"Alleen plannen",run_now:"Nu starten",skip:"{duration} overslaan",boost:"Opwarmen",stop_boost:"Opwarmen stoppen",resume:"Automatisch hervatten",schedule:"Inplannen",cancel:"Annuleren",finish_by:"Klaar om",from_now:"vanaf nu",from:"vanaf {time}",shortfall_too_cold:"{name} wordt {from} tot {amount} te koud.",shortfall_too_warm:"{name} wordt {from} tot {amount} te warm.",shortfall_energy_missing:"{name} krijgt {amount} minder dan nodig.",shortfall_late:"{name} is {amount} te laat klaar.",shortfall_quiet_hours:"{name} draait {amount} in de stille uren.",shortfall_overlap:"{name} draait {from} tegelijk met een verbruiker die het moet mijden.",shortfall_over_limit:"Het huis neemt {from} tot {amount} meer af dan de limiet.",shortfall_battery_low:"De batterij zit {from} tot {amount} onder de reserve.",shortfall:"{name} mist {from} een doel.",status_no_prices:"Zonder prijzen kan het plan niet worden vernieuwd. Controleer de prijsbron.",status_failed:"Het plannen is mislukt. De details staan in het logboek.",status_fallback:"Dit plan komt van de reserveplanner en bespaart mogelijk minder.",status_starting:"Het eerste plan wordt gemaakt…",automatic_off:"Automatische besturing staat uit: Lowtide plant, maar schakelt niets.",turn_on:"Inschakelen",offline:"Wachten op Home Assistant. Dit is het laatst bekende plan.",unknown_load:"{entity} hoort niet bij een verbruiker van dit huis.",loading:"Het plan wordt geladen",no_home:"Geen huis om te tonen",no_home_hint:"Stel Lowtide in met je stroomprijs, dan verschijnt het plan hier.",no_home_for_user:"Lowtide is niet ingesteld, of je mag het niet zien. Vraag een beheerder.",home_gone_hint:"Het huis van deze kaart is verwijderd. Bewerk de kaart en kies een ander.",set_up:"Lowtide instellen",no_loads:"Nog geen verbruikers",no_loads_hint:"Voeg een boiler, verwarming of koeling, een apparaat of een flexibele verbruiker toe, en Lowtide plant die.",add_load:"Verbruiker toevoegen",home_failed:"{name} kon niet starten",home_disabled:"{name} is uitgeschakeld",not_planning:"Lowtide plant en schakelt niets in dit huis.",open_settings:"Instellingen openen",error:"Het plan kan niet worden geladen",retry:"Opnieuw proberen",option_title:"Titel",option_layout:"Indeling",option_full:"Hele plan",option_compact:"Compact: één verbruiker",option_config_entry_id:"Huis",option_loads:"Verbruikers",option_loads_hint:"Laat dit leeg om alles te tonen.",option_load:"Verbruiker",option_hours_ahead:"Uren vooruit",option_hours_back:"Uren terug",option_show_summary:"Overzicht tonen",option_show_price:"Prijs tonen",option_show_solar:"Zon tonen",option_show_battery:"Batterij tonen"}});function $(M){let C=p0[M.split("-")[0]??""]??M2;return(H,V={})=>C[H].replace(/\{(\w+)\}/g,(L,r)=>V[r]??"")}var p0,r2,a1=v(()=>{"use strict";Y5();J5();H3();p0={de:X5,en:M2,nl:C3},r2=M=>M in M2});function m0({samples:M,plan:C},H,V){let L=V-Date.parse(M[0]?.at??"")||0,r=Math.min(H.hours_back*36e5,Math.max(L,H.hours_ahead*36e5/24)),e=Date.parse(C.start.at(-1)??"")+C.slot_minutes*6e4||1/0;return new i1(V-r,V,Math.max(Math.min(V+H.hours_ahead*36e5,e),V+36e5))}function L3(M,C,H,V,L){let{loads:r,unknown:e}=S5(H,C);return{hass:M,options:C,home:H,lanes:r.map(t=>({load:t,...H.cooling.includes(t.id)?V3.cooling:V3[t.kind],runs:q5(H,t,L),entities:H.entities[t.id]??{}})),unknown:e,now:L,axis:m0(H,C,L),mayAct:H.may_control&&M.connected&&H.state==="running",format:V,t:$(M.locale.language),stateText:(t,i)=>M.localize(`component.lowtide.entity.sensor.${t}.state.${i}`)||i.replaceAll("_"," ")}}var V3,A1,B1=v(()=>{"use strict";F();F2();b1();P1();a1();w();V3={water_heater:{icon:U5,color:"var(--deep-orange-color, #ff6f22)"},heating_cooling:{icon:_5,color:"var(--pink-color, #e91e63)"},cooling:{icon:N5,color:"var(--blue-color, #2196f3)"},appliance:{icon:I5,color:"var(--purple-color, #926bc7)"},flexible_load:{icon:D5,color:"var(--cyan-color, #00bcd4)"}};A1=({hass:M},C)=>C?M.states[C]?.state:void 0});function _2(M,C){let{t:H,format:V,home:L}=M,{load:r,entities:e}=C,t=[],i=(l,n,d,x,S)=>{let y=e[S];l&&y&&L.may_control&&t.push({label:n,icon:d,call:{action:x,data:{entity_id:y}}})},o=H("skip",{duration:V.duration(L.override_minutes*6e4)});if(r.kind==="appliance"){let l=r.finish_by!==null&&!r.run;return i(!r.run,H("run_now"),T2,"switch.turn_on","run"),i(r.finish_by===null,H("schedule"),P5,"button.press","schedule_cycle"),i(l,o,R2,"switch.turn_off","run"),i(l,H("cancel"),B2,"button.press","cancel_cycle"),t}let A=r.override_until!==null,a=A1(M,e.boost)==="on";return i(A,H("resume"),b5,"button.press","resume"),i(!r.run&&!a,H("run_now"),T2,"switch.turn_on","run"),i(r.run||!A,o,R2,"switch.turn_off","run"),i(!a,H("boost"),$5,"switch.turn_on","boost"),i(a,H("stop_boost"),B2,"switch.turn_off","boost"),t}function M3({format:M,now:C,home:H},V){let{load:L,entities:r}=V,e=L.kind==="appliance",t=e?r.run:r.finish_by;if(!t||!H.may_control||e&&L.run)return;let i=L.finish_by?Date.parse(L.finish_by):void 0,o=e?V.runs.find(d=>d.stage==="planned"):void 0,A=M.wallClock(y1(C,36e5)).minute*6e4%e2,a=y1(C+(o?o.end-o.start:0)+A+6e4,e2)-A,l=(e?36:24)*36e5/e2,n=Array.from({length:l},(d,x)=>a+x*e2);return{current:i,choices:[...new Set(i===void 0?n:[...n,i])].sort((d,x)=>d-x),label:d=>e?M.moment(d,C):M.time(d),call:d=>{if(e)return{action:"lowtide.schedule_cycle",data:{entity_id:t,finish_by:new Date(d).toISOString()}};let{hour:x,minute:S}=M.homeClock(d);return{action:"time.set_value",data:{entity_id:t,time:`${x}:${String(S).padStart(2,"0")}`}}}}}async function T1({hass:M},{action:C,data:H}){let[V="",L=""]=C.split(".");await M.callService(V,L,H).catch(()=>{})}var e2,$2,t2=v(()=>{"use strict";F();B1();w();e2=30*6e4;$2=(M,C)=>_2(M,C).length>0});var h,d1,q=v(()=>{"use strict";f();h=M=>p`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${M}></path></svg>`,d1=O`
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
@media (prefers-reduced-motion) {
* { animation: none !important; transition: none !important; }
}
`});function p1(M,C,H=m){return C.length?p`
<div class="alert" role="status" style="--color: var(--${M}-color)">
${h(n0[M])}
<div>${C.map(V=>p`<p>${V}</p>`)}</div>
${H}
</div>
`:m}function l0({t:M,format:C,now:H},{kind:V,name:L,amount:r,unit:e,at:t}){let[i,o]=[`shortfall_${V}`,Date.parse(t)],A={K:C.warming(r),h:C.duration(r*36e5)};return M(r2(i)?i:"shortfall",{name:L??"Lowtide",amount:A[e]??C.amount(r,e),from:o<=H?M("from_now"):M("from",{time:C.moment(o,H)})})}function v0(M){let C=M.home.entities[M.home.id]?.automatic_control,V=p`<button @click=${()=>C&&T1(M,{action:"switch.turn_on",data:{entity_id:C}})}>${M.t("turn_on")}</button>`;return p1("info",[M.t("automatic_off")],M.mayAct&&C?V:m)}function r3(M,C){let{t:H,lanes:V,options:L,unknown:r}=M,{status:e,shortfalls:t,automatic_control:i,start:o}=M.home.plan,A=L.layout==="full",a=t.filter(n=>V.some(({load:d})=>d.id===n.load)||A&&n.name===null),l=[...r.map(n=>H("unknown_load",{entity:n})),...a.map(n=>l0(M,n))];return p`
${C?p1("info",[H("offline")]):m}
${e==="no_prices"||e==="failed"?p1("error",[H(`status_${e}`)]):m}
${e==="starting"&&!o.length?p1("info",[H("status_starting")]):m}
${e==="fallback"&&A?p1("info",[H("status_fallback")]):m}
${p1("warning",l)} ${i||!A?m:v0(M)}
`}var n0,e3,t3=v(()=>{"use strict";F();f();t2();a1();w();q();n0={info:T5,warning:k5,error:t1};e3=O`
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
`});function X(M,C,H){M.dispatchEvent(new CustomEvent(C,{detail:H,bubbles:!0,composed:!0}))}function i3(M){history.pushState(null,"",M),X(window,"location-changed",{replace:!1})}var R1=v(()=>{"use strict"});function i2(M,C,H,V){return p`
<div class="message ${M===t1?"error":""}" role="status">
<div class="emblem">${h(M)}</div>
<strong>${C}</strong>
${H?p`<p>${H}</p>`:m} ${V}
</div>
`}function W2(M,C){let{t:H,isAdmin:V}=M,L=V?C?"home_gone_hint":"no_home_hint":"no_home_for_user";return i2(G5,H("no_home"),H(L),C?m:N2(M,"set_up",x0))}function a3(M){let{t:C}=M;return i2(E5,C("no_loads"),C("no_loads_hint"),N2(M,"add_load",o3))}function A3(M,{state:C,name:H}){let{t:V}=M,L=C==="failed";return i2(L?t1:F5,V(L?"home_failed":"home_disabled",{name:H}),V("not_planning"),N2(M,"open_settings",o3))}function d3({t:M},C,H){let V=p`<button class="button" @click=${H}>${M("retry")}</button>`;return i2(t1,M("error"),C,V)}function I2({t:M},{layout:C}){let H=p`<div class="bones"><i class="round"></i><i class="line"></i></div><i></i>`;return p`
<div class="skeleton" role="progressbar" aria-label=${M("loading")}>
${C==="compact"?H:p`<div class="bones"><i></i><i></i><i></i></div>${H}${H}${H}`}
</div>
`}var o3,x0,N2,p3,m3=v(()=>{"use strict";F();f();R1();q();o3="/config/integrations/integration/lowtide",x0="/config/integrations/dashboard/add?domain=lowtide";N2=({t:M,isAdmin:C},H,V)=>C?p`<button class="button" @click=${()=>i3(V)}>${M(H)}</button>`:m;p3=O`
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
`});function n3({lanes:M},C){return M.flatMap(H=>{let V=C(H.runs);return V?[{lane:H,run:V}]:[]})}function Z0(M){let{t:C,format:H,now:V}=M,L=n3(M,o1),r=Math.max(...L.map(({run:t})=>t.end)),e=L.length===1&&r>V?C("until",{time:H.moment(r,V)}):"";return o2(C("now"),L.length?l3(L):[C("nothing_running")],e)}function s0(M){let{t:C,format:H,now:V}=M,L=n3(M,t=>L2(t,V));if(!L.length)return o2(C("next"),[C("nothing_planned")],"");let r=Math.min(...L.map(({run:t})=>t.start)),e=r-V<36e5?C("in",{duration:H.duration(r-V)}):H.moment(r,V);return o2(C("next"),l3(L.filter(({run:t})=>t.start===r)),e)}function u0(M){let{t:C,format:H,home:V}=M,{currency:L,planned_saving:r}=V.plan,e=V.entities[V.id]?.saving,t=Number.parseFloat(A1(M,e)??""),i=o2(C("saved"),[Number.isFinite(t)?H.money(t,L):"–"],r===null?"":C("planned_saving",{money:H.money(r,L)}));return e?p`<button class="fact" @click=${A=>A.target&&X(A.target,"hass-more-info",{entityId:e})}>${i}</button>`:p`<div class="fact">${i}</div>`}function v3(M){return p`
<div class="summary">
<div class="fact">${Z0(M)}</div>
<div class="fact">${s0(M)}</div>
${u0(M)}
</div>
`}var o2,l3,x3,Z3=v(()=>{"use strict";f();R1();P1();B1();w();o2=(M,C,H)=>p`
<span class="secondary">${M}</span>
<span class="value">${C.map((V,L)=>p`<span>${V}${L<C.length-1?",":""}</span> `)}</span>
<span class="secondary">${H}</span>
`;l3=M=>M.map(({lane:C})=>C.load.name);x3=O`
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
.value span { display: inline-block; }
@container (max-width: 440px) {
.fact { padding: 8px; }
.value { font-size: var(--medium); }
}
`});var s3,u3,a2,S3=v(()=>{s3={ATTRIBUTE:1,CHILD:2,PROPERTY:3,BOOLEAN_ATTRIBUTE:4,EVENT:5,ELEMENT:6},u3=M=>(...C)=>({_$litDirective$:M,values:C}),a2=class{constructor(C){}get _$AU(){return this._$AM._$AU}_$AT(C,H,V){this._$Ct=C,this._$AM=H,this._$Ci=V}_$AS(C,H){return this.update(C,H)}update(C,H){return this.render(...H)}}});var S0,c3,h3,m1,N,c0,O3,f3,A2,g3=v(()=>{L1();({I:S0}=a5),c3=M=>M,h3=()=>document.createComment(""),m1=(M,C,H)=>{let V=M._$AA.parentNode,L=C===void 0?M._$AB:C._$AA;if(H===void 0){let r=V.insertBefore(h3(),L),e=V.insertBefore(h3(),L);H=new S0(r,e,M,M.options)}else{let r=H._$AB.nextSibling,e=H._$AM,t=e!==M;if(t){let i;H._$AQ?.(M),H._$AM=M,H._$AP!==void 0&&(i=M._$AU)!==e._$AU&&H._$AP(i)}if(r!==L||t){let i=H._$AA;for(;i!==r;){let o=c3(i).nextSibling;c3(V).insertBefore(i,L),i=o}}}return H},N=(M,C,H=M)=>(M._$AI(C,H),M),c0={},O3=(M,C=c0)=>M._$AH=C,f3=M=>M._$AH,A2=M=>{M._$AR(),M._$AA.remove()}});var k3,d2,b3=v(()=>{L1();S3();g3();k3=(M,C,H)=>{let V=new Map;for(let L=C;L<=H;L++)V.set(M[L],L);return V},d2=u3(class extends a2{constructor(M){if(super(M),M.type!==s3.CHILD)throw Error("repeat() can only be used in text expressions")}dt(M,C,H){let V;H===void 0?H=C:C!==void 0&&(V=C);let L=[],r=[],e=0;for(let t of M)L[e]=V?V(t,e):e,r[e]=H(t,e),e++;return{values:r,keys:L}}render(M,C,H){return this.dt(M,C,H).values}update(M,[C,H,V]){let L=f3(M),{values:r,keys:e}=this.dt(C,H,V);if(!Array.isArray(L))return this.ut=e,r;let t=this.ut??=[],i=[],o,A,a=0,l=L.length-1,n=0,d=r.length-1;for(;a<=l&&n<=d;)if(L[a]===null)a++;else if(L[l]===null)l--;else if(t[a]===e[n])i[n]=N(L[a],r[n]),a++,n++;else if(t[l]===e[d])i[d]=N(L[l],r[d]),l--,d--;else if(t[a]===e[d])i[d]=N(L[a],r[d]),m1(M,i[d+1],L[a]),a++,d--;else if(t[l]===e[n])i[n]=N(L[l],r[n]),m1(M,L[a],L[l]),l--,n++;else if(o===void 0&&(o=k3(e,n,d),A=k3(t,a,l)),o.has(t[a]))if(o.has(t[l])){let x=A.get(e[n]),S=x!==void 0?L[x]:null;if(S===null){let y=m1(M,L[a]);N(y,r[n]),i[n]=y}else i[n]=N(S,r[n]),m1(M,L[a],S),L[x]=null;n++}else A2(L[l]),l--;else A2(L[a]),a++;for(;n<=d;){let x=m1(M,i[d+1]);N(x,r[n]),i[n++]=x}for(;a<=l;){let x=L[a++];x!==null&&A2(x)}return this.ut=e,O3(M,i),R}})});var U2=v(()=>{b3()});function p2(M,C){let H=[];for(let V of M){let L=H.at(-1)?.at(-1);L&&C(L,V)?H.at(-1)?.push(V):H.push([V])}return H}var D,Y,J,m2,n1,C1,G2,Q2=v(()=>{"use strict";f();V2();D=class{constructor(C,H,V){this.axis=C;this.low=H;this.high=V}y(C){return Math.round(1e4*(this.high-C)/(this.high-this.low||1))/100}line(C){return C.map(({at:H,value:V},L)=>`${L?"L":"M"}${this.axis.x(H)} ${this.y(V)}`).join("")}area(C){let[H,V]=[C[0],C.at(-1)];return H&&V?`${this.line([{at:H.at,value:0},...C,{at:V.at,value:0}])}Z`:""}curve({measured:C,expected:H},V){let L=(r,e)=>k`
${V?k`<path class="area ${e}" d=${this.area(r)} />`:m}
<path class="line ${e}" d=${this.line(r)} />
`;return[...C.map(r=>L(r,"measured")),L(H,"expected")]}note({at:C,value:H},V){let L=this.axis.x(C),r=L<7?0:L>93?100:50;return p`<span class="note" style="left: ${L}%; top: ${this.y(H)}%; --shift: -${r}%">${V}</span>`}},Y=M=>p`<svg class="canvas" viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">${M}</svg>`,J=M=>M.flatMap(({start:C,end:H,value:V})=>[{at:C,value:V},{at:H,value:V}]);m2=({measured:M,expected:C},{start:H,end:V})=>({measured:M.map(L=>E2(L,H,V)),expected:E2(C,H,V)}),n1=({measured:M,expected:C})=>[...M.flat(),...C],C1=M=>M.reduce((C,H)=>C&&C.value>=H.value?C:H,void 0),G2=M=>M.reduce((C,H)=>C&&C.value<=H.value?C:H,void 0)});function h0(M){let[C,H,V]=M<.5?["success","warning",2*M]:["warning","error",2*M-1];return`color-mix(in srgb, var(--${H}-color) ${Math.round(100*V)}%, var(--${C}-color))`}function O0(M,C,H,V){let L=C.map(e=>{let t=h0((e.value-H)/(V-H||1));return k`<stop offset="${M.axis.x(l2(e).at)}%" stop-color="currentColor" style="stop-color: ${t}" />`}),r=p2(C,w3).map(e=>{let t=e[0]?.isEstimated?"estimated":"published",i=e[0]?.isEstimated&&e.length>1?e.map(l2):J(e);return k`
<path class="area ${t}" d=${M.area(J(e))} fill="url(#prices)" />
<path class="line ${t}" d=${M.line(i)} stroke="url(#prices)" />
`});return Y(k`
<linearGradient id="prices" gradientUnits="userSpaceOnUse" x1="0" x2="100">${L}</linearGradient>
${r} ${H<0?k`<path class="zero" d="M0 ${M.y(0)}H100" />`:m}
`)}function f0(M,C,H,V){let L=p2(C.filter(({end:a})=>a>H),(a,l)=>a.value===l.value).map(a=>l2({start:a[0]?.start??0,end:a.at(-1)?.end??0,value:a[0]?.value??0})),[r,e]=[C1(L),G2(L)];if(!r||!e||r===e)return[];let t=(a,l)=>Math.abs(M.axis.x(a)-M.axis.x(l)),i=C1(C.filter(a=>t(l2(a).at,e.at)<y3))?.value??0,o=t(r.at,e.at)<3*y3&&M.y(i)-M.y(r.value)<25,A=(a,l,n)=>M.note({at:a,value:Math.max(l,0)},V(n));return[A(r.at,r.value,r.value),...o?[]:[A(e.at,i,e.value)]]}function g0({home:M,axis:C,format:H,t:V,now:L}){let r=K5(M).filter(({start:d,end:x})=>C.overlaps(d,x)),[e,t]=[G2(r),C1(r)];if(!e||!t)return;let[i,o]=[Math.min(e.value,0),Math.max(t.value,0)],A=new D(C,i,o+(o-i)*n2/(1-n2)),a=d=>H.price(d,M.plan.currency),l=f0(A,r,L,a),n=p2(r,w3).flatMap(d=>d[0]?.isEstimated?[[C.x(d[0].start),C.x(d.at(-1)?.end??0)]]:[]);return{key:"price",icon:y5,color:"var(--energy-grid-consumption-color, #488fc2)",drawing:p`
${n.map(([d,x])=>p`<div class="estimate" style="left: ${d}%; right: ${100-x}%"></div>`)}
${O0(A,r,e.value,t.value)}
${l}
`,reading(d){let x=D2(r,d);return x&&`${a(x.value)}/kWh${x.isEstimated?` · ${V("estimated")}`:""}`}}}function b0({home:M,axis:C,format:H,now:V}){let L=H2(M,V,o=>o.solar_kw,k0(M.plan.solar_kw),.5);if(!n1(L).some(({value:o})=>o>0))return;let r=m2(L,C),e=C1(n1(r)),t=new D(C,0,(e?.value||1)/(1-n2)),i=o=>o===void 0?void 0:H.amount(o,"kW");return{key:"solar",icon:W5,color:"var(--energy-solar-color, #ff9800)",drawing:p`${Y(t.curve(r,!0))} ${e?.value?t.note(e,i(e.value)??""):m}`,reading:o=>i(w1(L,o))}}function y0({home:M,axis:C,format:H,now:V,stateText:L}){let{plan:r}=M,e=H2(M,V,o=>o.battery_percent,r.battery?.percent,1);if(!n1(e).length)return;let t=j(r,r.battery?.percent).map((o,A)=>({...o,mode:r.battery?.mode[A]})),i=new D(C,0,112);return{key:"battery",icon:B5,color:"var(--energy-battery-out-color, #4db6ac)",drawing:Y(i.curve(m2(e,C),!0)),reading(o){let[A,a]=[w1(e,o),D2(t,o)?.mode];if(A!==void 0)return H.percent(A)+(a?` · ${L("battery_mode",a)}`:"")}}}function P3(M){let{layout:C,show_price:H,show_solar:V,show_battery:L}=M.options,r=C==="full";return[H&&g0(M),r&&V&&b0(M),r&&L&&y0(M)].flatMap(e=>e||[])}function B3({home:M,axis:C,format:H,now:V},{load:L}){let r=H2(M,V,W=>W.temperature_c[L.id],L.temperature_c,1),e=m2(r,C);if(!n1(e).length)return;let t=W=>j(M.plan,W).filter(({start:I,end:x2})=>C.overlaps(I,x2)).map((I,x2)=>x2?I:{...I,start:C.start}),[i,o]=[J(t(L.min_c)),J(t(L.max_c))],A=[...n1(e),...i,...o].map(({value:W})=>W),[a,l]=[Math.min(...A),Math.max(...A)],n=Math.max(l-a,1),d=new D(C,a-n/12,a+n/(1-n2)),[x,S]=[i.at(-1)?.value,o.at(-1)?.value],y=x===void 0||S===void 0?"":H.band(x,S);return{drawing:p`
${Y([k`<path class="band" d=${d.line([...i,...[...o].reverse()])} />`,d.curve(e,!1)])}
${d.note({at:C.end,value:l},y)}
`,reading(W){let I=w1(r,W);return I===void 0?void 0:H.temperature(I)}}}var n2,y3,l2,w3,k0,T3=v(()=>{"use strict";F();f();V2();Q2();n2=.3,y3=6,l2=({start:M,end:C,value:H})=>({at:(M+C)/2,value:H});w3=(M,C)=>M.end===C.start&&M.isEstimated===C.isEstimated;k0=M=>M.map((C,H)=>[1,2,2,2,1].reduce((V,L,r)=>V+L*(M[H+r-2]??C)/8,0))});var w0,E,R3=v(()=>{"use strict";F();f();f1();t2();q();w0=500,E=class extends c{constructor(){super(...arguments);this.isBusy=!1}render(){let{scene:H,lane:V}=this,L=M3(H,V);return p`
${_2(H,V).map(({label:r,icon:e,call:t})=>p`
<button class="button" aria-disabled=${this.isBusy||!H.mayAct} @click=${()=>this.send(t)}>
${h(e)}${r}
</button>
`)}
${L?this.deadlineChooser(L):m}
`}deadlineChooser(H){let{t:V,mayAct:L}=this.scene,r=this.chosen??H.current,e=t=>this.choose(H,Number(t.target.value));return p`
<label class="button" aria-disabled=${!L}>
${h(C2)}${V("finish_by")}${r?` ${H.label(r)}`:"…"}${h(R5)}
<select aria-label=${V("finish_by")} ?disabled=${!L} @change=${e}>
<option value="" disabled hidden></option>
${H.choices.map(t=>p`<option value=${t}>${H.label(t)}</option>`)}
</select>
</label>
`}updated(){let H=this.renderRoot.querySelector("select"),V=String(this.chosen??(Date.parse(this.lane.load.finish_by??"")||""));H&&H.value!==V&&(H.value=V)}choose(H,V){this.chosen=V,clearTimeout(this.timer),this.timer=setTimeout(async()=>{await T1(this.scene,H.call(V)),this.chosen===V&&(this.chosen=void 0)},w0)}async send(H){this.isBusy||!this.scene.mayAct||(this.isBusy=!0,await T1(this.scene,H),this.isBusy=!1)}};E.styles=[d1,O`
:host { display: flex; flex-wrap: wrap; gap: 8px; }
.button { flex: 1 1 auto; gap: 4px; padding: 0 10px 0 6px; white-space: nowrap; }
.button .icon:first-child { color: var(--color); }

.button .icon:last-of-type:not(:first-child) { margin: 0 -4px; color: var(--secondary-text-color); }
select { position: absolute; inset: 0; width: 100%; opacity: 0; font: inherit; cursor: pointer; }
option { background: var(--paper); color: var(--primary-text-color); }
`],s([b({attribute:!1})],E.prototype,"scene",2),s([b({attribute:!1})],E.prototype,"lane",2),s([g()],E.prototype,"isBusy",2),s([g()],E.prototype,"chosen",2),E=s([_("lowtide-controls")],E)});function F3(M,{load:C,runs:H,entities:V}){let{t:L,format:r,now:e,stateText:t,home:i}=M,[o,A]=[o1(H),L2(H,e)],a=L(o?"running":C.run?"on":"off"),l=t("reason",C.reason),n=[];if((!i.plan.automatic_control||A1(M,V.automatic_control)==="off")&&n.push(L("plan_only")),C.override_until&&C.reason==="manual")n.push(a,L("by_hand_until",{time:r.moment(Date.parse(C.override_until),e)}));else if(C.run&&C.kind==="appliance")n.push(l,o&&o.end>e&&L("until",{time:r.moment(o.end,e)}));else if(C.run||o)n.push(a,C.run&&l);else{let d=A&&L("starts",{time:r.moment(A.start,e)});n.push(!(d&&P0.includes(C.reason))&&l,d)}return n.filter(Boolean).join(" · ")}function D3({t:M,format:C,now:H,home:V,stateText:L},r){let e=r.cost===null?[]:[C.money(r.cost,V.plan.currency)],t=[C.duration(r.end-r.start),C.amount(r.energyKwh,"kWh"),...e];return[`${C.moment(r.start,H)} – ${C.moment(r.end,r.start)}`,t.join(" · "),r.reason?L("reason",r.reason):M("by_itself"),...r.isEstimated?[M("price_estimated")]:[]]}function E3(M,C){let[H,...V]=D3(M,C),L=(M.axis.x(C.start)+M.axis.x(C.end))/2;return p`
<div class="tooltip" role="tooltip" style="left: ${L}%; transform: translateX(-${L}%)">
<div><strong>${H}</strong><span class="secondary">${M.t(C.stage)}</span></div>
${V.map((r,e)=>p`<div class=${e?"secondary":""}>${r}</div>`)}
</div>
`}function B0({axis:M,now:C},H,V){let L=new i1(Math.max(H.start,M.start),C,Math.min(Math.max(H.end,H.start+1),M.end)),r=new D(L,0,V),e=H.stage==="planned"?0:H.end<=C?100:L.x(C);return Y(k`
<path class="power" d=${r.area(J(H.powerKw))} />
<rect class="ran" width=${e} height="100" />
`)}function T0(M){let C=[...M.currentTarget.querySelectorAll(".run")],H=C.indexOf(M.target),L={ArrowLeft:H-1,ArrowRight:H+1,Home:0,End:C.length-1}[M.key];L!==void 0&&(M.preventDefault(),C[L]?.focus())}function _3(M,C,H,V){let{axis:L,now:r,t:e,format:t}=M,i=z2(M,C),o=C1(i.flatMap(d=>d.powerKw))?.value||1,A=H??i.find(d=>d.stage!=="past")??i.at(-1),a=Date.parse(C.load.finish_by??""),l=d=>p`
<button
class="run ${d.stage} ${d===H?"selected":""}"
style="left: ${L.x(d.start)}%; width: ${L.x(d.end)-L.x(d.start)}%"
tabindex=${d===A?0:-1}
aria-label=${[e(d.stage),...D3(M,d)].join(", ")}
@focus=${()=>V(d)}

>${B0(M,d,o)}</button>
`,n=()=>p`
<span class="deadline" style="right: ${100-L.x(a)}%" title="${e("finish_by")} ${t.moment(a,r)}">
${h(C2)}
</span>
`;return p`
<div class="track" role="group" aria-label=${C.load.name} @keydown=${T0}>
${C.load.kind==="appliance"&&!C.load.run&&a>r&&a<L.end?n():m}
${d2(i,d=>d.key,l)}
</div>
`}var P0,z2,$3=v(()=>{"use strict";F();f();U2();F2();P1();B1();q();Q2();P0=["waiting_for_better_time","not_needed"];z2=({axis:M},{runs:C})=>C.filter(({start:H,end:V})=>M.overlaps(H,V))});var v2,N3,W3=v(()=>{"use strict";f();v2=250,N3=O`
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

.chart { position: relative; height: 52px; }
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
min-width: 3px;
overflow: hidden;
border-radius: min(4px, 30%) / 4px;
background: color-mix(in srgb, var(--color) 34%, transparent);
}
.run.selected { outline: 2px solid var(--primary-text-color); outline-offset: 1px; z-index: 1; }
.power { fill: var(--color); opacity: 0.5; }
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

.wide .row { display: grid; grid-template-columns: ${v2}px minmax(0, 1fr); border-top: 1px solid var(--faint); }
.wide .axis + .row { border-top: 0; }
.wide .axis, .wide lowtide-controls { margin-inline-start: ${v2}px; }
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
`});var R0,F0,l1,P,I3=v(()=>{"use strict";F();f();f1();U2();t2();R1();P1();w();q();T3();R3();$3();W3();R0=640,F0=14,l1=15*6e4,P=class extends c{constructor(){super(...arguments);this.widthPx=400;this.charts=[];this.temperatures=new Map;this.ticks=[];this.resizes=new ResizeObserver(([H])=>{requestAnimationFrame(()=>{this.widthPx=H?.contentRect.width||this.widthPx})});this.onPressAnywhere=H=>{let V=L=>L instanceof Element&&L.matches(".plot")&&this.renderRoot.contains(L);H.composedPath().some(V)||this.clear()}}connectedCallback(){super.connectedCallback(),this.resizes.observe(this),window.addEventListener("pointerdown",this.onPressAnywhere)}disconnectedCallback(){super.disconnectedCallback(),this.resizes.disconnect(),window.removeEventListener("pointerdown",this.onPressAnywhere)}get isCompact(){return this.scene.options.layout==="compact"}get isWide(){return this.widthPx>=R0&&!this.isCompact}get plotPx(){return this.widthPx-(this.isWide?v2:0)}willUpdate(H){let{scene:V}=this;!H.has("scene")&&!H.has("widthPx")||(this.charts=P3(V),this.temperatures=new Map(V.lanes.map(L=>[L,B3(V,L)])),this.ticks=V.axis.ticks(V.format,this.plotPx))}render(){let{lanes:H}=this.scene;if(!H.length&&!this.charts.length)return m;let V=e=>["Escape","Tab"].includes(e.key)&&this.clear(),L=()=>p`
${this.axisRow(!0)} ${this.charts.map(e=>this.chartRow(e))}
${d2(H,e=>e.load.id,e=>this.laneRow(e))}
${H.length?[this.isWide?m:this.axisRow(!1),this.legend()]:m}
`,r=this.isCompact?"compact":this.isWide?"wide":"narrow";return p`<div class=${r} @keydown=${V}>${this.isCompact&&H[0]?this.compact(H[0]):L()}</div>`}compact(H){let[V]=this.charts;return p`
<div class="row load" style="--color: ${H.color}">
${this.head(H)}
${this.axisRow(!0)}
${V?p`<div class="price">${this.plot(p`<div class="chart">${V.drawing}</div>`)}</div>`:m}
${this.lanePlot(H)} ${$2(this.scene,H)?this.controls(H):m}
</div>
`}chartRow({key:H,icon:V,color:L,drawing:r,reading:e}){return p`
<div class="row ${H}" style="--color: ${L}">
<div class="head">
<span class="badge active">${h(V)}</span>
<span class="words">
<span class="name">${this.scene.t(H)}</span>
<span class="secondary reading">${e(this.cursor??this.scene.now)??"–"}</span>
</span>
</div>
${this.plot(p`<div class="chart">${r}</div>`)}
</div>
`}laneRow(H){let V=this.openLoad===H.load.id,L=$2(this.scene,H),r=()=>{this.openLoad=V?void 0:H.load.id};return p`
<div class="row load" style="--color: ${H.color}">
${this.head(H,L?{isOpen:V,toggle:r}:void 0)}
${this.lanePlot(H)}
${V&&L?this.controls(H):m}
</div>
`}controls(H){return p`<lowtide-controls .scene=${this.scene} .lane=${H}></lowtide-controls>`}head(H,V){let{scene:L}=this,r=H.entities.run,e=V?.toggle??(()=>r&&X(this,"hass-more-info",{entityId:r})),t=this.temperatures.get(H)?.reading(this.cursor??L.now),i=this.isCompact&&this.cursor?this.charts[0]?.reading(this.cursor):void 0;return p`
<button class="head" aria-expanded=${V?.isOpen??m} @click=${e}>
<span class="badge ${H.load.run||o1(H.runs)?"active":""}">${h(H.icon)}</span>
<span class="words">
<span class="title">
<span class="name clipped" title=${H.load.name}>${H.load.name}</span>
${t?p`<span class="temperature">${t}</span>`:m}
</span>
<span class="secondary status">${i??F3(L,H)}</span>
</span>
${V?h(w5):m}
</button>
`}lanePlot(H){let{scene:V,selected:L}=this,r=this.temperatures.get(H),e=L?.load===H.load.id?H.runs.find(({key:i})=>i===L.run):void 0,t=p`
${r?p`<div class="chart">${r.drawing}</div>`:m}
${_3(V,H,e,i=>this.select(H,i))} ${e?E3(V,e):m}
`;return this.plot(t,H)}plot(H,V){let{axis:L,now:r}=this.scene,e=(i,o)=>p`<i class="rule ${i}" style="left: ${L.x(o)}%"></i>`,t=i=>this.pointAt(i,V);return p`
<div class="plot" @pointerdown=${t} @pointermove=${t} @pointerleave=${this.onLeave} @pointercancel=${this.clear}>
${this.ticks.map(({at:i,isMidnight:o})=>e(o?"midnight":"",i))} ${H} ${e("now",r)}
${this.cursor?e("cursor",this.cursor):m}
</div>
`}axisRow(H){let{axis:V,now:L,t:r,format:e}=this.scene,t=this.cursor??L,i=this.cursor?e.moment(t,L):r("now"),o=16+6.5*i.length,A=x=>V.x(x)*this.plotPx/100,a=Math.max(Math.min(A(t)-o/2,this.plotPx-o),0),l=x=>{let[S,y]=[A(x.at)-17,A(x.at)+17];return S>=0&&y<=this.plotPx&&(y<a||S>a+o)},n=p`
${this.ticks.filter(l).map(x=>p`<span class=${x.isMidnight?"day":""} style="left: ${V.x(x.at)}%">${x.label}</span>`)}
<b class=${this.cursor?"cursor":"now"} style="left: ${a}px; width: ${o}px">${i}</b>
`;if(!H)return p`<div class="axis" aria-hidden="true">${n}</div>`;let d=[...this.charts.map(x=>[r(x.key),x.reading(t)]),...[...this.temperatures].map(([x,S])=>[x.load.name,S?.reading(t)])];return p`
<div
class="axis"
role="slider"
tabindex="0"
aria-label=${r("time_axis")}
aria-valuemin=${Math.round((V.start-L)/6e4)}
aria-valuemax=${Math.round((V.end-L)/6e4)}
aria-valuenow=${Math.round((t-L)/6e4)}
aria-valuetext=${[i,...d.filter(([,x])=>x).map(x=>x.join(" "))].join(", ")}
@keydown=${this.onAxisKey}

>${n}</div>
`}legend(){let{t:H,home:V,axis:L,options:r}=this.scene,{start:e,price_estimated:t}=V.plan,i=[...this.temperatures.values()].some(Boolean),o=r.show_price&&Date.parse(e[t.indexOf(!0)]??"")<L.end;return p`
<div class="legend secondary" aria-hidden="true">
${["past","planned",i&&"measured",i&&"predicted",i&&"band",o&&"estimated"].map(a=>a?p`<span><i class="key-${a}"></i>${H(a)}</span>`:m)}
</div>
`}select(H,V){this.selected={load:H.load.id,run:V.key}}clear(){this.cursor=this.selected=void 0}pointAt(H,V){let{axis:L}=this.scene,r=H.currentTarget.getBoundingClientRect(),e=L.instantAt((H.clientX-r.left)/r.width);this.cursor=this.onGrid(e);let t=({start:A,end:a})=>Math.max(A-e,e-a,0),[i]=V?z2(this.scene,V).sort((A,a)=>t(A)-t(a)):[],o=i&&t(i)/(L.end-L.start)*r.width<=F0;V&&o?this.select(V,i):this.selected=void 0}onGrid(H){let{start:V,end:L}=this.scene.axis,[r,e]=[Math.ceil(V/l1),Math.ceil(L/l1)-1];return Math.min(Math.max(Math.round(H/l1),r),e)*l1}onLeave(H){H.pointerType!=="touch"&&this.clear()}onAxisKey(H){let{now:V,axis:L}=this.scene,r=this.cursor??V,t={ArrowLeft:r-l1,ArrowRight:r+l1,ArrowDown:r-36e5,ArrowUp:r+36e5,Home:L.start,End:L.end}[H.key];t!==void 0&&(H.preventDefault(),this.cursor=this.onGrid(t))}};P.styles=[d1,N3],s([b({attribute:!1})],P.prototype,"scene",2),s([g()],P.prototype,"widthPx",2),s([g()],P.prototype,"cursor",2),s([g()],P.prototype,"selected",2),s([g()],P.prototype,"openLoad",2),P=s([_("lowtide-timeline")],P)});var D0,H1,U3=v(()=>{"use strict";f();f1();b1();z1();P2();g5();B1();a1();t3();q();m3();Z3();I3();D0=3e4,H1=class extends c{constructor(){super(...arguments);this.isDue=!1;this.redraw=()=>{this.isDue=!0,this.requestUpdate()};this.watcher=new e1(this,this.redraw);this.entityIds=[]}static getConfigElement(){return document.createElement("lowtide-card-editor")}static getStubConfig(){return{}}setConfig(H){this.options=q1(H)}getCardSize(){return this.options?.layout==="compact"?5:12}getGridOptions(){return{columns:this.options?.layout==="compact"?12:"full",min_columns:9,rows:"auto"}}connectedCallback(){super.connectedCallback(),this.timer=setInterval(this.redraw,D0)}disconnectedCallback(){super.disconnectedCallback(),clearInterval(this.timer)}shouldUpdate(H){let[V,L]=[H.get("hass"),this.hass];return!V||!L||H.size>1||this.isDue?!0:["connected","locale","config","localize"].some(e=>V[e]!==L[e])||this.entityIds.some(e=>V.states[e]!==L.states[e])}willUpdate(H){let[V,L]=[H.get("hass"),this.hass];this.isDue=!1,L&&H.has("hass")&&(V?.locale!==L.locale||V.config!==L.config)&&(this.format=new J1(L),L.loadBackendTranslation("entity","lowtide").catch(()=>{}))}render(){let{hass:H,options:V,format:L}=this;return!H||!V||!L?m:p`
<ha-card .header=${V.title}>
<div class="content ${V.title?"titled":""}">${this.content(H,V,L)}</div>
</ha-card>
`}content(H,V,L){let{feed:r}=this.watcher,e={t:$(H.locale.language),isAdmin:H.user?.is_admin??!1},t=H.connected&&H.config.state==="RUNNING",i=r?.error?.code==="unknown_command";if(r?.error&&t)return i?W2(e,!1):d3(e,r.error.message,()=>r.subscribe());if(!r?.homes)return I2(e,V);let o=X1(r.homes,V);if(!o)return W2(e,r.homes.length>0);if(o.state==="failed"||o.state==="disabled")return A3(e,o);if(!r1(o))return I2(e,V);let A=L3(H,V,o,L,Date.now());this.entityIds=Object.values(o.entities).flatMap(l=>Object.values(l));let a=!H.connected||i;return p`
${r3(A,a)} ${this.plan(a?{...A,mayAct:!1}:A)}
${o.plan.loads.length?m:a3(e)}
`}plan(H){let{options:V,lanes:L}=H,r=V.layout==="compact";return r&&!L.length?m:p`
${V.show_summary&&!r&&L.length?v3(H):m}
<lowtide-timeline .scene=${H}></lowtide-timeline>
`}};H1.styles=[d1,e3,p3,x3],s([b({attribute:!1})],H1.prototype,"hass",2),s([g()],H1.prototype,"options",2),H1=s([_("lowtide-card")],H1)});function E0(M,C){return!M||!r1(M)?[]:M.plan.loads.flatMap(H=>{let V=M.entities[H.id]??{},L=C.loads?.find(r=>g1(M,r)===H)??V.run??Object.values(V)[0];return L?[{value:L,label:H.name}]:[]})}function _0(M,C,H,V){let L=M.layout==="compact",r=(A,a={})=>({select:{options:A,mode:"dropdown",...a}}),e=["full","compact"].map(A=>({value:A,label:V(`option_${A}`)})),t=C.map(({id:A,name:a})=>({value:A,label:a})),i=j1.map(A=>({name:A,default:K1[A],selector:{number:{...k1[A],mode:"box"}}})),o=(L?["show_price"]:w2).map(A=>({name:A,selector:{boolean:{}}}));return[{name:"layout",required:!0,selector:r(e,{mode:"box",box_max_columns:2})},{name:"title",selector:{text:{}}},...C.length>1||M.config_entry_id?[{name:"config_entry_id",selector:r(t)}]:[],L?{name:"load",required:!0,selector:r(H)}:{name:"loads",selector:r(H,{multiple:!0,reorder:!0})},{name:"",type:"grid",schema:i},...o]}var v1,G3=v(()=>{"use strict";f();f1();b1();z1();P2();R1();a1();v1=class extends c{constructor(){super(...arguments);this.watcher=new e1(this,()=>this.requestUpdate())}setConfig(H){this.options=q1(H),this.config=H}render(){let{hass:H,options:V}=this;if(!H||!V)return m;let L=$(H.locale.language),r=this.watcher.feed?.homes??[],e=X1(r,V),t=E0(e,V),i={hours_ahead:this.config?.hours_ahead,hours_back:this.config?.hours_back},o={...V,...i,load:V.loads?.[0]??t[0]?.value},A=a=>r2(a)?L(a):void 0;return p`
<ha-form
.hass=${H}
.data=${o}
.schema=${_0(V,r,t,L)}
.computeLabel=${({name:a})=>A(`option_${a}`)}
.computeHelper=${({name:a})=>A(`option_${a}_hint`)}
@value-changed=${this.onChange}
></ha-form>
`}onChange(H){H.stopPropagation();let{load:V,...L}=H.detail.value,r=this.options;if(L.config_entry_id!==r?.config_entry_id?L.loads=[]:L.layout==="compact"?L.loads=V?[V]:[]:r?.layout==="compact"&&(L.loads=[]),j1.some(o=>L[o]<k1[o].min||L[o]>k1[o].max))return;let e=K1,t=([o,A])=>A!=null&&`${A}`!=""&&A!==e[o],i={type:L.type,...Object.fromEntries(Object.entries(L).filter(t))};X(this,"config-changed",{config:i})}};s([b({attribute:!1})],v1.prototype,"hass",2),s([g()],v1.prototype,"options",2),v1=s([_("lowtide-card-editor")],v1)});var N0={};function $0(M,C){let H=M.entities[C];if(H?.platform!=="lowtide")return null;let V=Object.values(M.entities).find(L=>L.device_id===H.device_id&&L.platform==="lowtide"&&L.translation_key==="run");return{config:V?{type:y2,layout:"compact",loads:[V.entity_id]}:{type:y2}}}var Q3,z3=v(()=>{"use strict";U3();G3();b1();a1();Q3=window;Q3.customCards??=[];Q3.customCards.push({type:"lowtide-card",name:"Lowtide",preview:!0,getEntitySuggestion:$0,get description(){return $(document.documentElement.lang)("description")}})});customElements.whenDefined("home-assistant").then(async()=>{customElements.get("lowtide-card")||await Promise.resolve().then(()=>(z3(),N0))});
